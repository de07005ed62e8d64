"""Answers by brute force, and seeded inputs."""

import random


def texts(seed, count, alphabet="ab", longest=40):
    rng = random.Random(seed)
    return ["".join(rng.choices(alphabet, k=rng.randrange(longest))) for _ in range(count)]


def windows(document, n):
    return [tuple(document[start : start + n]) for start in range(len(document) - n + 1)]


def maximal_matches(a, b, n):
    """As (a_document, a_start, b_document, b_start, length)."""
    found = []
    for x, one in enumerate(a):
        for y, other in enumerate(b):
            for i in range(len(one)):
                for j in range(len(other)):
                    if i and j and one[i - 1] == other[j - 1]:
                        continue
                    k = 0
                    while i + k < len(one) and j + k < len(other) and one[i + k] == other[j + k]:
                        k += 1
                    if k >= n:
                        found.append((x, i, y, j, k))
    return sorted(found)


def longest_length(a, b):
    return max((found[4] for found in maximal_matches(a, b, 1)), default=0)


def stretches(documents, n, reference=None):
    """As (document, start, end); of deduplication if there is no reference."""
    seen = {window for document in reference or [] for window in windows(document, n)}
    found = []
    for number, document in enumerate(documents):
        for start, window in enumerate(windows(document, n)):
            if window not in seen:
                if reference is None:
                    seen.add(window)
            elif found and found[-1][0] == number and found[-1][2] >= start:
                found[-1] = (number, found[-1][1], start + n)
            else:
                found.append((number, start, start + n))
    return found


def rows(result):
    return [stretch[:3] for stretch in result]
