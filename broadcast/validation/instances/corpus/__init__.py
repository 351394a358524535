"""Hard small instances, each with a certificate of its optimum. tools/mine_corpus.py finds them."""

from __future__ import annotations

import gzip
import json
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from broadcast.model.instance import Instance

FILE_NAME = "corpus.jsonl.gz"
SLOW_FILE_NAME = "slow.jsonl.gz"


class Entry(NamedTuple):
    """The instance is on 0 … n−1. The certificate, like an `.in` file, numbers it from 1."""

    name: str
    family: str
    why: str
    instance: Instance
    optimum: int
    certificate: str


@cache
def entries() -> tuple[Entry, ...]:
    """Most telling first: the families take turns, each starting with its smallest members."""
    return _read(FILE_NAME)


@cache
def slow_entries() -> tuple[Entry, ...]:
    """The family `slow`, which exact solvers find hard. tools/mine_slow.py finds its members."""
    return _read(SLOW_FILE_NAME)


def _read(name: str) -> tuple[Entry, ...]:
    lines = gzip.decompress(files(__name__).joinpath(name).read_bytes()).splitlines()
    return tuple(_entry(**json.loads(line)) for line in lines)


def _entry(name: str, family: str, why: str, certificate: str) -> Entry:
    header = json.loads(certificate.partition("\n")[0])
    edges = [(u, v) for u, v in header["edges"]]
    instance = Instance(range(len(header["vertices"])), edges, tuple(header["sources"]))
    return Entry(name, family, why, instance, header["lower"], certificate)
