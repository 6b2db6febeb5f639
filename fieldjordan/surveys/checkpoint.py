"""A survey's checkpoint file. docs/reference/checkpoints.md has the format, which every later release must open."""

import json
import os
from collections import Counter
from collections.abc import Iterable
from time import monotonic
from typing import Any

from fieldjordan.core.errors import InputError, InputTypeError, quote
from fieldjordan.core.progress import report
from fieldjordan.io.atomic import remove_leftovers, write_atomically
from fieldjordan.io.files import file_error, path_text
from fieldjordan.surveys.batches import Batch, Chunk
from fieldjordan.surveys.captured import Captured, Record
from fieldjordan.surveys.chunks import Partial
from fieldjordan.surveys.hashing import HASH_MODULUS, batch_hash, matrix_hash, text_hash
from fieldjordan.surveys.identity import statistic_name
from fieldjordan.surveys.sources import Source
from fieldjordan.surveys.values import Codec

FORMAT = "fieldjordan survey"
VERSION = 2

#: The file is written this often, or less often if that would take over a twentieth of the time.
SAVE_SECONDS = 1.0
_WORK_PER_SAVE = 20
_REREAD_CHUNK = 2**15
_KINDS = {"statistic": str, "first": str | None, "recipe": list | None, "count": int, "hash": str, "tally": list}


class Ledger:
    """The tally of exactly the first `count` matrices of the stream, and the sum of their hashes."""

    def __init__(self) -> None:
        self.tally: Counter[Any] = Counter()
        self.count = self.hash = 0
        self._next: tuple[dict[Any, int], int, int] | None = None

    def add(self, partial: Partial) -> None:
        """Count the next chunk. An interrupt at any point leaves it wholly out or, after `settle`, wholly in."""
        totals = {value: self.tally.get(value, 0) + count for value, count in partial.tally.items()}
        self._next = totals, self.count + partial.count, (self.hash + partial.hash) % HASH_MODULUS
        self.settle()

    def settle(self) -> None:
        """Finish an `add` that was interrupted. It only assigns, so doing it twice is harmless."""
        if self._next is not None:
            totals, self.count, self.hash = self._next
            dict.update(self.tally, totals)
            self._next = None


def _is_record(data: object) -> bool:
    return isinstance(data, dict) and all(isinstance(hashes, list) for hashes in data.values())


def _listed(names: list[str]) -> str:
    return ", ".join(map(quote, names[:5])) + (" and more" if names[5:] else "")


class Checkpoint:
    """The file of one run: a statistic, and matrices from a source."""

    def __init__(
        self, path: str | os.PathLike[str], statistic: object, statistic_id: str | None, source: Source
    ) -> None:
        self._path, self._source = path_text(path), source
        self._statistic = statistic_id or statistic_name(statistic)
        self._captured = None if statistic_id else Captured(statistic)
        first = source.first
        own = None if first is None else first.field
        # Reading changes a codec's cache, which must not happen while an executor's thread pickles it.
        self.codec, self.worker_codec = Codec(own), Codec(own)
        self._first = None if first is None else f"{text_hash(0, first, self.codec):064x}"
        self._texts: dict[Any, str] = {}
        self._due = 0.0
        self._text_hashed = 0  # These first matrices were counted under version 1, which knew only the text hash.
        self._saved: tuple[int, str] | None = None  # The count and the record that the file holds.

    def resume(self) -> Ledger:
        """Return what the file holds, and move the source past it. Raise if the file belongs to another run."""
        ledger, saved = Ledger(), self._read()
        remove_leftovers(self._path)
        if saved is None:
            self.save(ledger)  # A path that cannot be written fails now, not after the work.
            return ledger
        if saved["statistic"] != self._statistic:
            raise self._another_run(
                f"it tallies {quote(saved['statistic'], 200)}, not {quote(self._statistic, 200)}. If these give the"
                " same values, pass the first as statistic_id"
            )
        if saved["first"] != self._first:
            raise self._another_run("its first matrix differs (a random sample resumes only with the same seed)")
        try:
            ledger.count, ledger.hash = saved["count"], int(saved["hash"], 16)
            counts: dict[Any, int] = {}
            for text, count in saved["tally"]:
                value = self.codec.decode(text)  # A release kept an element of GF(p^k) apart from its number.
                counts[value] = counts[value] + count if value in counts else count
            if any(type(c) is not int or c < 1 for c in counts.values()) or sum(counts.values()) != ledger.count:
                raise ValueError("its counts do not add up")
        except Exception as error:
            raise self._damaged(str(error)) from None
        ledger.tally, self._saved = Counter(counts), (ledger.count, json.dumps(saved.get("captured")))
        self._text_hashed = saved["text_hashed"]
        self._skip(ledger, by_recipe=saved["recipe"] is not None and saved["recipe"] == self._source.recipe)
        self.admit(counts)
        if ledger.count:
            self._compare_captured(saved.get("captured"))
        return ledger

    def _compare_captured(self, record: Record | None) -> None:
        """Refuse a statistic whose parameters have changed, or may have."""
        if self._captured is None:
            return
        way = f"If it gives the same values as before, pass statistic_id={self._statistic!r}"
        parameters: list[str] = []
        if record is None:
            doubtful, reason = self._captured.mutable_names, "does not record"
        elif _is_record(record):
            parameters, doubtful = self._captured.continue_from(record)
            reason = "was written with other contents of"
        else:
            raise self._damaged('its "captured" is wrong')
        if parameters:
            raise self._another_run(f"the statistic reads {_listed(parameters)}, which changed since then. {way}")
        if doubtful:
            raise InputError(
                f"the checkpoint {quote(self._path, 200)} {reason} {_listed(doubtful)}, which the statistic uses, so"
                f" its tally may be stale. {way}. Otherwise delete the file"
            )

    def _skip(self, ledger: Ledger, *, by_recipe: bool) -> None:
        source, total = self._source, 0
        if source.size is None or source.size >= ledger.count:
            if by_recipe:
                source.position = ledger.count
                return
            while (start := source.position) < ledger.count:
                end = self._text_hashed if start < self._text_hashed else ledger.count
                if not (chunk := source.take(min(_REREAD_CHUNK, end - start))):
                    break
                total += self._hash(chunk, start)
                report("Finding the checkpoint's place", source.position, ledger.count)
        if source.position < ledger.count:
            raise self._another_run(f"it has counted {ledger.count} matrices, and this stream has fewer")
        if total % HASH_MODULUS != ledger.hash:
            raise self._another_run(f"the {ledger.count} matrices that it has counted are not this stream's first")

    def _hash(self, chunk: Chunk, start: int) -> int:
        if start >= self._text_hashed and isinstance(chunk, Batch):
            return batch_hash(start, chunk.numbers(0, len(chunk)), chunk.field)
        rule = text_hash if start < self._text_hashed else matrix_hash
        return sum(rule(index, a, self.codec) for index, a in enumerate(chunk, start))

    def _read(self) -> dict[str, Any] | None:
        if os.path.exists(self._path) and not os.path.isfile(self._path):
            raise InputError(f"a checkpoint must be a file, and {quote(self._path, 200)} is not one")
        try:
            with open(self._path, "rb") as stream:
                start = stream.read(1)
                saved = json.loads(start + stream.read()) if start == b"{" else None
        except FileNotFoundError:
            return None
        except OSError as error:
            raise file_error("read", self._path, error) from None
        except (ValueError, RecursionError):
            raise self._damaged("its JSON cannot be read") from None
        if not start:
            return None
        if not isinstance(saved, dict) or saved.get("format") != FORMAT:
            raise InputError(f"{quote(self._path, 200)} is not a survey's checkpoint. Name another file")
        if saved.get("version") not in (1, VERSION):
            raise InputError(
                f"the checkpoint {quote(self._path, 200)} has the format version {quote(saved.get('version'))}, and"
                f" this release reads versions up to {VERSION}. Upgrade fieldjordan"
            )
        for key, kind in _KINDS.items():
            if key not in saved or not isinstance(saved[key], kind):
                raise self._damaged(f'its "{key}" is missing or wrong')
        text_hashed = saved["count"] if saved["version"] == 1 else saved.get("text_hashed")
        if saved["version"] > 1 and (type(text_hashed) is not int or not 0 <= text_hashed <= max(saved["count"], 0)):
            raise self._damaged('its "text_hashed" is missing or wrong')
        return {**saved, "text_hashed": text_hashed}

    def _another_run(self, reason: str) -> InputError:
        return InputError(
            f"the checkpoint {quote(self._path, 200)} belongs to another run: {reason}. To start afresh, delete it or"
            " name another file"
        )

    def _damaged(self, reason: str) -> InputError:
        return InputError(f"the checkpoint {quote(self._path, 200)} is damaged: {reason}. Delete it to start afresh")

    def admit(self, values: Iterable[Any], *, trusted: bool = False) -> None:
        """Raise unless these values will come back from the file as they are. The ledger takes no others.

        Trusted values are those of the library's statistics over `GF`, which are known to come back.
        """
        for value in values:
            if value not in self._texts:
                text = json.dumps(self.codec.encode(value))
                if not (trusted or self._comes_back(value, text)):
                    raise InputTypeError(
                        f"a checkpoint cannot hold {quote(value)}: it would not be read back as itself"
                    )
                self._texts[value] = text

    def _comes_back(self, value: Any, text: str) -> bool:
        restored = self.codec.decode(json.loads(text))
        return bool(restored == value) and hash(restored) == hash(value)

    def save_if_due(self, ledger: Ledger) -> None:
        """Write the file unless it was written a moment ago."""
        if monotonic() >= self._due:
            self.save(ledger, final=False)

    def save(self, ledger: Ledger, *, final: bool = True) -> None:
        """Write the file, unless it holds this already."""
        ledger.settle()
        began = monotonic()
        record = None if self._captured is None else self._captured.record(final=final)
        state = ledger.count, json.dumps(record)
        if state == self._saved:
            return
        head = {
            "format": FORMAT,
            "version": VERSION,
            "statistic": self._statistic,
            "first": self._first,
            "recipe": self._source.recipe,
            "count": ledger.count,
            "hash": f"{ledger.hash:064x}",
            "text_hashed": self._text_hashed,
            **({} if record is None else {"captured": record}),
        }
        lines = "".join(f' "{key}": {json.dumps(value)},\n' for key, value in head.items())
        rows = ",".join(f"\n  [{self._texts[value]}, {count}]" for value, count in ledger.tally.items())
        write_atomically(self._path, f'{{\n{lines} "tally": [{rows}\n ]\n}}\n')
        self._saved, self._due = state, monotonic() + max(SAVE_SECONDS, _WORK_PER_SAVE * (monotonic() - began))
