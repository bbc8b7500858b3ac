"""A binary heap in two arrays, for Dijkstra's algorithm. Both functions return the new size."""

from __future__ import annotations

from satcr.planarity.compiling import Array, inner


@inner
def push(heap: Array, keys: Array, size: int, item: int, key: float) -> int:
    i = size
    while i and keys[(i - 1) >> 1] > key:
        heap[i], keys[i] = heap[(i - 1) >> 1], keys[(i - 1) >> 1]
        i = (i - 1) >> 1
    heap[i], keys[i] = item, key
    return size + 1


@inner
def pop(heap: Array, keys: Array, size: int) -> int:
    size -= 1
    i = 0
    while 2 * i + 1 < size:
        child = 2 * i + 1
        if child + 1 < size and keys[child + 1] < keys[child]:
            child += 1
        if keys[child] >= keys[size]:
            break
        heap[i], keys[i] = heap[child], keys[child]
        i = child
    heap[i], keys[i] = heap[size], keys[size]
    return size
