"""Formats that are not read, so that each can be refused by its name."""

import re

from checker.errors import InputError

_AS_TABLE = "save the ballots as CSV or .xlsx"
_UNPACK = "unpack it first"
_RANKINGS = "convert its rankings to a PrefLib .toi file and use --top"

_BY_FIRST_BYTES = (
    (rb"(?s)PK\x03\x04.{26}mimetype.*opendocument", "an OpenDocument (.ods) file", _AS_TABLE),
    (rb"PK\x03\x04", "a zip archive, or a spreadsheet that is not .xlsx", "unpack it or save it"),
    (rb"\xd0\xcf\x11\xe0", "an old (.xls) or encrypted Excel spreadsheet", _AS_TABLE),
    (rb"\x1f\x8b", "compressed with gzip", _UNPACK),
    (rb"BZh\d1AY", "compressed with bzip2", _UNPACK),
    (rb"\xfd7zXZ", "compressed with xz", _UNPACK),
    (rb"\x28\xb5\x2f\xfd", "compressed with Zstandard", _UNPACK),
    (rb"7z\xbc\xaf", "a 7z archive", _UNPACK),
    (rb"Rar!\x1a", "a RAR archive", _UNPACK),
    (rb"(?s).{257}ustar[ \0]", "a tar archive", _UNPACK),
    (rb"%PDF-", "a PDF document", _AS_TABLE),
    (rb"PAR1\x15", "a Parquet table", _AS_TABLE),
    (rb"ARROW1\0", "an Arrow (Feather) table", _AS_TABLE),
    (rb"SQLite format 3\0", "an SQLite database", _AS_TABLE),
    (rb"\x93NUMPY", "a NumPy array (.npy)", _AS_TABLE),
    (rb"\x89HDF", "an HDF5 file", _AS_TABLE),
    (rb"MATLAB \d\.\d MAT-file", "a MATLAB file", _AS_TABLE),
    (rb"\x80[\x02-\x05]", "a Python pickle", _AS_TABLE),
    (rb"RD[AX]\d\n|X\n\0\0\0", "an R data file", _AS_TABLE),
    (rb"\$FL[23]@", "an SPSS data file", _AS_TABLE),
    (rb"<stata_dta>", "a Stata data file", _AS_TABLE),
    (rb"version https://git-lfs", "a Git LFS pointer", "fetch the file that it stands for"),
)
_BY_SUFFIX = {
    "rds": "an R data file",
    "rdata": "an R data file",
    "rda": "an R data file",
    "numbers": "an Apple Numbers spreadsheet",
    "xlsb": "a binary Excel spreadsheet (.xlsb)",
    "docx": "a Word document",
}
_BY_TEXT = (
    (r'\A\s*"?VoteKit \w*Profile', "a VoteKit profile", "save one column per candidate"),
    (
        r"\A(?=.*\branking\b)(?=.*\bweight\b)(?=.*\b(?:scores|voter_set)\b).*\n",
        "a VoteKit profile",
        "save one column per candidate",
    ),
    (
        r"\A(?:\s*#.*\n)*\s*\d+ +\d+ *(?:#.*)?\n(?:[ \t]*(?:-\d.*|#.*)?\n)*"
        r" *(?:\(.*\) *)?\d[\d. =-]* 0 *(?:#.*)?\n",
        "in the BLT format of STV counts",
        _RANKINGS,
    ),
    (
        r'\A\d+,\d+,*\n(?:\d[\d,]*\n)++"*Candidate 1\b',
        "a Scottish STV count in BLT layout",
        _RANKINGS,
    ),
    (
        r"\A(?:[ \t]*(?:[#={].*)?\n)*+\d+ *: *[^\W\d][^\n:]*[>=/].*\n(?:\d+ *:|#|$)",
        "in the ABIF format",
        _RANKINGS,
    ),
    (
        r"\A\d+\n(?:\d+,.*[^\d,\s].*\n)++\d+,\d+,\d+\n",
        "in PrefLib's format before 2022",
        "download the current version from preflib.org",
    ),
    (r"(?i)\A\s*<(?:!doctype html|html|table)\b", "an HTML page", "download the raw file"),
    (r"\A\s*<\?xml", "an XML document", _AS_TABLE),
    (r"\A\{\\rtf", "an RTF document", "save it as plain text"),
    (r"(?i)\A(?:[ \t]*(?:%.*)?\n)*+@relation\b", "a Weka table (ARFF)", _AS_TABLE),
    (r'\A\{".*\}\n\{"', "in the JSON Lines format", _AS_TABLE),
    (
        r'\A\s*\{[^\[]*"(?:@type": *"CVR\.|Sessions": *\[)',
        "a cast vote record export (NIST or Dominion JSON)",
        _AS_TABLE,
    ),
)


def refuse_binary(data: bytes, suffix: str) -> None:
    start = data[:1000]
    for sign, name, remedy in _BY_FIRST_BYTES:
        if re.match(sign, start):
            if suffix in _BY_SUFFIX:  # These are zip or gzip files inside.
                raise _not_read(_BY_SUFFIX[suffix], _AS_TABLE)
            raise _not_read(name, remedy)


def refuse_text(text: str, suffix: str) -> None:
    if suffix in ("blt", "abif"):
        raise _not_read(f"in the {suffix.upper()} format", _RANKINGS)
    start = text[:10_000]
    for sign, name, remedy in _BY_TEXT:
        if re.match(sign, start):
            raise _not_read(name, remedy)


def _not_read(name: str, remedy: str) -> InputError:
    return InputError(f"the file is {name}, which is not read; {remedy}")
