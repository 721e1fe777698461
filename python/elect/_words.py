"""Spells Python's values as words of a command line. The command judges them."""

import json
import numbers
import os
from collections.abc import Iterable, Mapping
from decimal import Decimal
from itertools import islice

from ._command import TOO_LONG, InputError

# The command keeps a whole number of more bits only by its logarithm.
EXACT_BITS = 4096

# A whole float with so few digits was written in decimal: a power of two has more.
ROUND_DIGITS = 10

# No command line holds more, and an endless range must not fill the memory.
MOST_ITEMS = 2**17


def pairs(keys: Mapping[str, object]) -> list[str]:
    """KEY=VALUE for each key that is not None."""
    return [f"{key}={toml(key, value)}" for key, value in keys.items() if value is not None]


def flags(**options: object) -> list[str]:
    """--name=value for each option, and --name for one that is True."""
    words = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            words.append(flag)
        elif value is None or value is False:
            continue
        elif name != "where":
            words.append(f"{flag}={bare(name, value)}")
        elif isinstance(value, Mapping):
            words += [f"{flag}={key}={bare(key, kept)}" for key, kept in value.items()]
        else:
            raise InputError('where: give a dict, such as {"n": [100, 1000]}')
    return words


def toml(key: str, value: object) -> str:
    value = plain(key, value)
    if isinstance(value, Mapping):
        fields = [f"{quoted(str(name))} = {toml(key, item)}" for name, item in value.items()]
        return "{" + ", ".join(fields) + "}"
    if isinstance(value, list):
        return "[" + ",".join(toml(key, item) for item in value) + "]"
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, bool):
        return str(value).lower()
    text = number(key, value)
    # TOML's own integers have 64 bits, which hold any 18 digits.
    return text if len(text) <= 18 and "^" not in text else quoted(text)


def bare(key: str, value: object) -> str:
    """The value of a flag: text as it is, and lists with commas."""
    value = plain(key, value)
    if isinstance(value, list):
        return ",".join(bare(key, item) for item in value)
    if value is None or isinstance(value, bool):
        return str(value).lower()
    return value if isinstance(value, str) else number(key, value)


def plain(key: str, value: object) -> object:
    """A path as text, numpy's values as Python's, and any sequence as a list."""
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
        return value
    items = list(islice(value, MOST_ITEMS + 1))
    if len(items) > MOST_ITEMS:
        raise InputError(f"{key}: {TOO_LONG}")
    return items


def quoted(text: str) -> str:
    # TOML reads JSON's strings, except for a bare DEL.
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def number(key: str, value: object) -> str:
    if isinstance(value, numbers.Integral):
        return whole(int(value))
    if isinstance(value, Decimal):
        return str(value)
    if not isinstance(value, numbers.Real):
        raise InputError(f"{key}: give numbers or strings, not {value!r}")
    real = float(value)
    if not real.is_integer():
        return repr(real)
    # Python prints too few digits of 2.0**70, and `int` finds too many in 1e23.
    short = f"{real:.{ROUND_DIGITS}g}"
    return short if float(short) == real else str(int(real))


def whole(value: int) -> str:
    if value.bit_length() <= EXACT_BITS:
        return str(value)
    # More leading bits than a logarithm can show.
    shift = value.bit_length() - 128
    return f"{value >> shift}*2^{shift}"
