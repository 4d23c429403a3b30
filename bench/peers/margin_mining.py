"""Margin mining (Artetxe and Schwenk 2019), timed without loading.

    margin_mining.py SENTENCES OUT FOLDER [LABSE_FOLDER [LEAST_MARGIN]]

It prints the seconds of the embedding, then those of the whole.
"""
import json
import os
import sys
import time
from collections.abc import Callable

import numpy as np
import onnxruntime
from huggingface_hub import hf_hub_download
from tokenizers import Tokenizer

import minilm_onnx
from labse_onnx import Labse

BATCH, NEIGHBOURS = 32, 4

path, out, folder, *labse = sys.argv[1:]
least_margin = float(labse[1]) if labse[1:] else 1.2
options = onnxruntime.SessionOptions()
options.intra_op_num_threads = int(os.environ.get("OMP_NUM_THREADS", 2))
with open(path, encoding="utf-8") as file:
    sentences = [json.loads(line) for line in file]


def minilm() -> Callable[[list[str]], np.ndarray]:
    session = onnxruntime.InferenceSession(minilm_onnx.build(folder), options)
    tokenizer = Tokenizer.from_file(hf_hub_download(minilm_onnx.NAME, "tokenizer.json"))
    tokenizer.no_padding()
    tokenizer.enable_truncation(128)

    def mean_pooled(texts: list[str]) -> np.ndarray:
        tokens = [encoding.ids for encoding in tokenizer.encode_batch(texts)]
        order = np.argsort([len(ids) for ids in tokens])
        vectors = np.zeros((len(texts), session.get_outputs()[0].shape[-1]), np.float32)
        for first in range(0, len(order), BATCH):
            batch = order[first : first + BATCH]
            lengths = np.array([len(tokens[n]) for n in batch], np.int32)
            ids = np.array([tokens[n] + [0] * (lengths[-1] - len(tokens[n])) for n in batch], np.int32)
            places = np.tile(np.arange(lengths[-1], dtype=np.int32), (len(batch), 1))
            [hidden] = session.run(None, {"ids": ids, "places": places, "lengths": lengths})
            vectors[batch] = (hidden * (places < lengths[:, None])[..., None]).sum(axis=1)
        return vectors

    return mean_pooled


encoder = Labse(labse[0], options).embed if labse else minilm()


def embed(side: list[dict]) -> np.ndarray:
    vectors = encoder([sentence["text"] for sentence in side])
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)


def nearest(queries: np.ndarray, keys: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each query's nearest key, and its cosines with its nearest few in rising order."""
    found = []
    for first in range(0, len(queries), 512):
        cosines = queries[first : first + 512] @ keys.T
        found.append((cosines.argmax(axis=1), np.sort(np.partition(cosines, -NEIGHBOURS)[:, -NEIGHBOURS:])))
    return tuple(np.concatenate(part) for part in zip(*found))


started = time.perf_counter()
sources, targets = ([s for s in sentences if (s["lang"] == "en") == is_target] for is_target in (False, True))
x, y = embed(sources), embed(targets)
print(time.perf_counter() - started)
(partner, near_x), (back, near_y) = nearest(x, y), nearest(y, x)
margins = 2 * near_x[:, -1] / (near_x.mean(axis=1) + near_y.mean(axis=1)[partner])
with open(out, "w", encoding="utf-8") as file:
    for i, j in enumerate(partner):
        if back[j] == i and margins[i] >= least_margin:
            file.write(json.dumps({"source": sources[i], "target": targets[j], "score": float(margins[i])}) + "\n")
print(time.perf_counter() - started)
