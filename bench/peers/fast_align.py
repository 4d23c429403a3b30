"""Times fast_align in both directions, with its usual -d -o -v. Usage: fast_align.py CORPUS FOLDER"""
import sys
import time

import systran_align

corpus, folder = sys.argv[1:]
started = time.perf_counter()
systran_align.generate_alignment_probabilities(
    corpus, f"{folder}/forward", f"{folder}/backward", favor_diagonal=True, optimize_tension=True, variational_bayes=True
)
print(time.perf_counter() - started)
