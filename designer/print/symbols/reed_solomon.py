"""Reed-Solomon check words over the fields that Aztec uses (ISO/IEC 24778).

The whole shift register is one integer, so a data word costs two table look-ups, not one
multiplication for each check word. Its bits are in reverse order, so that a shift drops the finished word.
"""

from functools import cache, lru_cache

_POLYNOMIALS = {4: 0x13, 6: 0x43, 8: 0x12D, 10: 0x409, 12: 0x1069}
_BLOCK = 32  # words that enter the register at once


def check_bits(data: str, word_size: int, count: int) -> str:
    """The `count` check words that follow the data's words. Both are strings of 0 and 1."""
    low, high = _multiples(word_size, count)
    half = word_size // 2
    low_bits, word_bits = (1 << half) - 1, (1 << word_size) - 1
    register = 0
    for start in range(0, len(data), _BLOCK * word_size):
        block = data[start : start + _BLOCK * word_size]
        register ^= int(block[::-1], 2)
        for _ in range(len(block) // word_size):
            factor = register & word_bits
            register = (register >> word_size) ^ low[factor & low_bits] ^ high[factor >> half]
    return f"{register:0{word_size * count}b}"[::-1]


@cache
def _powers(word_size: int) -> tuple[list[int], dict[int, int]]:
    powers = [1]
    for _ in range((1 << word_size) - 2):
        doubled = powers[-1] << 1
        powers.append(doubled ^ _POLYNOMIALS[word_size] if doubled >> word_size else doubled)
    return powers, {value: exponent for exponent, value in enumerate(powers)}


@lru_cache(maxsize=256)
def _multiples(word_size: int, count: int) -> tuple[list[int], list[int]]:
    """The generator polynomial times every value of a word's lower half, and of its upper half, all in reverse."""
    powers, log = _powers(word_size)
    # The coefficients of (x + a)(x + a^2)...(x + a^count) follow from the q-binomial theorem.
    generator = exponent = 0
    for k in range(1, count + 1):
        exponent += k + log[1 ^ powers[count - k + 1]] - log[1 ^ powers[k]]
        generator = generator << word_size | powers[exponent % len(powers)]
    ones = ((1 << word_size * count) - 1) // ((1 << word_size) - 1)  # the lowest bit of every word
    for_each_bit = []
    for _ in range(word_size):
        for_each_bit.append(int(f"{generator:0{word_size * count}b}"[::-1], 2))
        carries = generator >> (word_size - 1) & ones
        generator = (generator << 1) ^ (carries << word_size) ^ (carries * powers[word_size])
    low, high = [0], [0]
    for bit, product in enumerate(reversed(for_each_bit)):
        table = low if bit < word_size // 2 else high
        table += [multiple ^ product for multiple in table]
    return low, high
