"""Lines and JSON values: "The file" in docs/certificates.md."""

import gzip
import json
import zlib


class Rejected(Exception):
    pass


def require(condition, rule):
    if not condition:
        raise Rejected(rule)


def integer(value, least=-(2**63), most=2**63):
    require(type(value) is int and least <= value <= most, f"an integer from {least} to {most}")
    return value


def array(value, length=None):
    require(type(value) is list and length in (None, len(value)), "a list of the right length")
    return value


def boolean(value):
    require(type(value) is bool, "true or false")
    return value


def vertex(value, among):
    require(integer(value) in among, "a vertex that may stand here")
    return value


def vertex_set(value, among):
    return {vertex(v, among) for v in array(value)}


class Lines:
    def __init__(self, data):
        try:
            if data.startswith(b"\x1f\x8b"):
                data = gzip.decompress(data)
            data.decode()
        except (OSError, EOFError, zlib.error, UnicodeDecodeError) as error:
            raise Rejected("UTF-8 text, perhaps gzipped") from error
        lines = data.split(b"\n")
        stripped = (line.decode().lstrip("\ufeff").strip() for line in reversed(lines))
        self.left = [line for line in stripped if line]

    def text(self):
        require(self.left, "another line")
        return self.left.pop()

    def value(self):
        try:
            value = json.loads(self.text(), object_pairs_hook=_object)
        except (ValueError, RecursionError) as error:
            raise Rejected("JSON") from error
        _check_nesting(value, 100)
        return value

    def object(self):
        value = self.value()
        require(type(value) is dict, "a JSON object")
        return value


def _object(pairs):
    require(len(dict(pairs)) == len(pairs), "no repeated key")
    return dict(pairs)


def _check_nesting(value, allowed):
    if isinstance(value, list | dict):
        require(allowed > 0, "nothing nested more than 100 deep")
        for item in value.values() if isinstance(value, dict) else value:
            _check_nesting(item, allowed - 1)
