"""Numbers packed into machine words, as formal/Certificate/Decode.v reads them."""

from collections.abc import Collection, Iterator

from checker.coq.claims import not_covered

DIGITS_PER_WORD, WORDS_PER_ARRAY = 12, 4000
MAX_DIGITS = 50_000_000


class Words:
    def __init__(self) -> None:
        self.digits = bytearray()

    def put(self, *numbers: int) -> None:
        for number in numbers:
            while number >= 16:
                self.digits.append(16 + number % 16)
                number //= 16
            self.digits.append(number)
        # A learner's shared nodes are written out on every path, so a short file can ask for many.
        if len(self.digits) > MAX_DIGITS:
            raise not_covered(f"a proof of more than {MAX_DIGITS:,} digits once written out")

    def put_list(self, numbers: Collection[int]) -> None:
        self.put(len(numbers), *numbers)

    def put_bits(self, members: Collection[int], size: int) -> None:
        self.put_list([member in members for member in range(size)])

    def arrays(self) -> Iterator[str]:
        """Coq's literals for the arrays."""
        words = [
            hex(sum(d << 5 * place for place, d in enumerate(self.digits[i : i + DIGITS_PER_WORD])))
            for i in range(0, len(self.digits), DIGITS_PER_WORD)
        ]
        for start in range(0, len(words), WORDS_PER_ARRAY):
            yield f"[| {'; '.join(words[start : start + WORDS_PER_ARRAY])} | 0 |]%uint63"
