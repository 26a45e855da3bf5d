"""Reed-Solomon check words over the fields that Aztec uses (ISO/IEC 24778).

The whole shift register is one integer, so a data word costs two table look-ups, not one
multiplication for each check word.
"""

from collections.abc import Iterable
from functools import cache, lru_cache

_POLYNOMIALS = {4: 0x13, 6: 0x43, 8: 0x12D, 10: 0x409, 12: 0x1069}


def check_bits(words: Iterable[int], word_size: int, count: int) -> str:
    """The `count` check words that follow `words`, as a string of 0 and 1."""
    low, high = _multiples(word_size, count)
    half = word_size // 2
    low_bits = (1 << half) - 1
    top = word_size * (count - 1)
    below_top = (1 << top) - 1
    register = 0
    for word in words:
        factor = word ^ (register >> top)
        register = ((register & below_top) << word_size) ^ low[factor & low_bits] ^ high[factor >> half]
    return f"{register:0{word_size * count}b}"


@cache
def _powers(word_size: int) -> tuple[list[int], dict[int, int]]:
    powers = [1]
    for _ in range((1 << word_size) - 2):
        doubled = powers[-1] << 1
        powers.append(doubled ^ _POLYNOMIALS[word_size] if doubled >> word_size else doubled)
    return powers, {value: exponent for exponent, value in enumerate(powers)}


@lru_cache(maxsize=256)
def _multiples(word_size: int, count: int) -> tuple[list[int], list[int]]:
    """The generator polynomial times every value of a word's lower half, and of its upper half."""
    powers, log = _powers(word_size)
    # The coefficients of (x + a)(x + a^2)...(x + a^count) follow from the q-binomial theorem.
    generator = exponent = 0
    for k in range(1, count + 1):
        exponent += k + log[1 ^ powers[count - k + 1]] - log[1 ^ powers[k]]
        generator = generator << word_size | powers[exponent % len(powers)]
    ones = ((1 << word_size * count) - 1) // ((1 << word_size) - 1)  # the lowest bit of every word
    low, high = [0], [0]
    for bit in range(word_size):
        table = low if bit < word_size // 2 else high
        table += [multiple ^ generator for multiple in table]
        carries = generator >> (word_size - 1) & ones
        generator = (generator << 1) ^ (carries << word_size) ^ (carries * powers[word_size])
    return low, high
