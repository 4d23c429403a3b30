"""Trains Thot, a phrase-based system, and translates with it. Translations come out tokenised and in lower case.

    phrase_based.py PAIRS.tsv TARGET_TEXT SOURCES TRANSLATIONS

The language model is made from TARGET_TEXT alone and the weights are fixed, so two runs differ only by their pairs.
"""

import os
import sys
import tempfile
from collections import Counter
from pathlib import Path

os.environ["OMP_NUM_THREADS"] = "1"

import regex
import thot.alignment as alignment
import thot.translation as translation

Words = list[str]

MOST_SENTENCE_WORDS = 80
MOST_PHRASE_WORDS = 3
ALIGNMENT_ROUNDS = 4
# The best of five tries with the seed alone, on other sentences of the seed. Thot's defaults weigh a phrase in one
# direction only, and so prefer rare targets.
WEIGHTS = [0, 0.5, 0, 1, 0, 0.7, 0.7, 1]
SETTING_FILES = {
    "tm.lambda": "0.7 0.7",
    "tm.srcsegmlentable": "Uniform",
    "tm.trgcutstable": "0.999",
    "tm.trgsegmlentable": "Geometric",
    "lm.weights": "3 3 10" + " 0.5" * 9,
    "lm.wp": "",
}
PLAIN_QUOTES = str.maketrans("“”«»‘’", "\"\"\"\"''")
# Words keep the inner marks that sacreBLEU's 13a keeps. A bar would end a field of the phrase table.
# The \w of Python's own `re` lacks the vowel signs of Hindi.
TOKEN = regex.compile(r"\w+(?:(?:['-]|(?<=\d)[.,](?=\d))\w+)*|[^\w\s|]")


def tokens(text: str) -> Words:
    return TOKEN.findall(text.lower().translate(PLAIN_QUOTES))


def lines(path: str) -> list[str]:
    return Path(path).read_text(encoding="utf-8").removesuffix("\n").split("\n")


def ngrams(words: Words, longest: int) -> list[str]:
    return [" ".join(words[at : at + n]) for n in range(1, longest + 1) for at in range(len(words) - n + 1)]


def write_language_model(sentences: list[Words], path: Path) -> None:
    """A line holds an n-gram, its history's count and its own. A word's first occurrence stands for unknown words."""
    counts: Counter[str] = Counter()
    known: set[str] = set()
    total = 0
    for sentence in sentences:
        words = ["<s>", *(word if word in known else "<unk>" for word in sentence), "</s>"]
        known.update(sentence)
        counts.update(ngrams(words, 3))
        total += len(words)
    with path.open("w", encoding="utf-8") as file:
        for ngram in sorted(counts, key=lambda ngram: ngram.count(" ")):
            print(ngram, counts.get(ngram.rpartition(" ")[0], total), counts[ngram], file=file)


def train_aligner(given: list[Words], generated: list[Words], prefix: Path) -> alignment.AlignmentModel:
    model = alignment.FastAlignModel()
    model.variational_bayes = True
    for pair in zip(given, generated):
        model.add_sentence_pair(*pair)
    model.start_training()
    for _ in range(ALIGNMENT_ROUNDS):
        model.train()
    model.end_training()
    model.print(str(prefix))
    return model


def write_alignments(sources: list[Words], targets: list[Words], folder: Path) -> None:
    """In GIZA's format. Thot is a noisy channel, so its own "source" is our target."""
    aligner = alignment.SymmetrizedAligner(
        train_aligner(targets, sources, folder / "tm_swm"), train_aligner(sources, targets, folder / "tm_invswm")
    )
    aligner.heuristic = alignment.SymmetrizationHeuristic.GROW_DIAG_FINAL_AND
    with (folder / "alignments").open("w", encoding="utf-8") as file:
        for source, target in zip(sources, targets):
            links: list[Words] = [[] for _ in target]
            for row, column in zip(*aligner.get_best_alignment(target, source)[1].to_numpy().nonzero()):
                links[row].append(f"{column + 1} ")
            linked = (f"{word} ({{ {''.join(places)}}})" for word, places in zip(target, links))
            print("# 1", " ".join(source), " ".join(["NULL ({ })", *linked]), sep="\n", file=file)


def write_phrase_table(folder: Path, inputs: list[Words]) -> None:
    """Only the phrases that the inputs hold are kept, which spares the decoder the loading of the rest."""
    settings = translation.PhraseExtractParameters()
    settings.max_target_phrase_length = MOST_PHRASE_WORDS
    phrases = translation.PhraseModel()
    is_built = phrases.build(str(folder / "alignments"), settings, False)
    if not (is_built and phrases.print_phrase_table(str(folder / "all"))):
        raise RuntimeError("Thot could not make a phrase table.")
    wanted = {ngram for words in inputs for ngram in ngrams(words, MOST_PHRASE_WORDS)}
    with (folder / "all").open(encoding="utf-8") as whole, (folder / "tm.ttable").open("w", encoding="utf-8") as kept:
        kept.writelines(line for line in whole if line.split("|||")[1].strip() in wanted)


def translate(folder: Path, inputs: list[Words]) -> list[str]:
    model = translation.SmtModel(alignment.AlignmentModelType.FAST_ALIGN)
    if not (model.load_translation_model(str(folder / "tm")) and model.load_language_model(str(folder / "lm"))):
        raise RuntimeError("Thot could not load its model.")
    # Five options a phrase, no reordering between phrases, and the estimate of what is left to translate.
    model.w, model.a, model.e, model.non_monotonicity, model.heuristic = 5, MOST_PHRASE_WORDS, 2, 0, 6
    model.weights = WEIGHTS
    decoder = translation.SmtDecoder(model)
    decoder.s, decoder.is_breadth_first = 5, True
    return [" ".join(decoder.translate(" ".join(words)).target) for words in inputs]


def main(pairs_path: str, target_text_path: str, sources_path: str, out: str) -> None:
    pairs = [[tokens(text) for text in line.split("\t")] for line in lines(pairs_path)]
    usable = [pair for pair in pairs if all(0 < len(words) <= MOST_SENTENCE_WORDS for words in pair)]
    inputs = [tokens(line) for line in lines(sources_path)]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file, text in SETTING_FILES.items():
            (folder / file).write_text(text)
        write_language_model([tokens(line) for line in lines(target_text_path)], folder / "lm")
        write_alignments([source for source, _ in usable], [target for _, target in usable], folder)
        write_phrase_table(folder, inputs)
        Path(out).write_text("\n".join(translate(folder, inputs)) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
