"""The words for yes and no, which table cells and PrefLib's categories share."""

import re
import unicodedata


def plain(text: str) -> str:
    """Text without case, accents or extra spaces, as the word lists hold it."""
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text.replace("\u2212", "-"))
        text = "".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Cf"))
    return " ".join(text.casefold().split())


def phrase(name: str) -> str:
    """A name's words alone, so that 'Voter-ID', 'voter_id' and 'voterId' are the same."""
    return " ".join(re.findall(r"[^\W_]+", plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name))))


def listed(text: str) -> frozenset[str]:
    """A word list, written with commas."""
    return frozenset(map(plain, text.split(",")))


YES = listed(
    """yes, approve, approved, approval, agree, agreed, for, in favour, in favor, support,
    supported, accept, accepted, aye, yea, selected, checked, chosen,
    oui, pour, d'accord, ja, dafür, zustimmung, stimme zu, voor, eens, sí, sim, a favor,
    de acuerdo, favorevole, tak, za, ano, da, igen, evet, kyllä, jah, taip, ναι, да, за, так,
    是, 赞成, 同意, はい, 賛成, 예, 네, 찬성, כן, نعم, بله, हाँ, ใช่, ya, có, für, pro"""
)
NO = listed(
    """no, disapprove, disapproved, disapproval, not approved, disagree, disagreed, against,
    oppose, opposed, reject, rejected, nay, not selected, unselected, unchecked, not chosen,
    non, contre, pas d'accord, nein, dagegen, ablehnung, nee, tegen, oneens, não, contra,
    en contra, en desacuerdo, contrario, nie, przeciw, ne, proti, nu, nem, hayır, hayir, ei, nej,
    nei, όχι, нет, против, ні, проти, 否, 反对, 不同意, いいえ, 反対, 아니요, 아니오,
    반대, לא, لا, خیر, नहीं, ไม่ใช่, 不是, tidak, không, gegen, con,
    do not approve, do not support"""
)
ABSTAINING = listed(
    """pass, passed, skip, skipped, abstain, abstained, abstention, neutral, no answer, no opinion,
    blank, enthaltung, blanc, abstención, astenuto"""
)
# What programs and people write into a cell that has no value.
MISSING = listed("na, n/a, #n/a, <na>, nan, null, none, unknown, -, –, —")
