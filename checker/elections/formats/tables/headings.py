"""What a column's heading suggests. The cells have their say in roles/."""

import re

from checker.elections.formats.words import listed, phrase, plain

# These are the documented names, and hold whatever the cells say.
VOTER = ("voter", "voters", "voter_id", "voter id")
WEIGHT = ("weight", "weights")

_PEOPLE = listed(
    """voter, participant, respondent, person, elector, nominator, delegator, wähler, teilnehmer,
    électeur, votant, votante, kiezer, wyborca, wählerin, elettore, eleitor, väljare"""
)
_MAYBE_PEOPLE = listed(
    """ballot, user, username, member, student, reviewer, judge, account, address, wallet, agent,
    delegate, shareholder, household, pid, uid, stimmzettel, bulletin, mitglied, membre, socio"""
)
_NAMES = listed("name, your name, full name, nom, nombre, nome, naam, imię")
_SERIALS = listed("id, uuid, response, submission, record, cvr, vote id, rowid")
_INDEX = re.compile(r"|index|level_\d|unnamed: [\d.]+|\.\.\.\d|x|x\.\d|row|row[. _]?names?|#|n[°º]")
_ID_ENDING = re.compile(r" ?(?:id|ids|name|no|nr|number|code|key|token)$")

_NUMBERING = re.compile(r"(?:\b(?:id|no|nr|code)|\w number|\wnummer|^lp|^numero\b.*)$")

COUNTERS = listed("no, nr, num, number, v1")
WEIGHTS = listed(
    """count, counts, frequency, freq, multiplicity, copies, stake, stakes, voting power,
    number of voters, num voters, n voters, voter count, number of ballots, num ballots,
    ballot count, gewicht, stimmgewicht, anzahl, gewichtung, poids, effectif, pondération, peso,
    ponderación, waga, vikt, vægt, vekt, váha, вес, occurrences"""
)
MAYBE_WEIGHTS = listed(
    """n, w, wt, wgt, votes, n votes, num votes, ballots, shares, power, balance, multiplier,
    stimmen, voix, votos, voti, aantal, antal, cantidad"""
)
TOTALS = listed(
    """total, totals, sum, count, tally, votes, total votes, grand total, summe, gesamt, anzahl,
    somme, suma, soma, totale, totaal, totalt, summa, razem, celkem, yhteensä, toplam, итого,
    合计, 合計"""
)
ALSO_NAMES = listed("count, tally, suma, soma")
_ONE_CHOICE = listed(
    """candidate, project, option, alternative, proposal, item, statement, nominee, validator,
    kandidat, kandidaat, kandydat, candidat, candidato, projekt, projet, proyecto, progetto"""
)
CHOICES = listed(
    """choice, choices, vote, votes, ballot, approval, approvals, approved, approves, approval set,
    approved candidates, selection, selections, selected, candidates, projects, options, picks,
    answer, answers, auswahl, choix"""
)
MARKS = listed(
    """vote, voted, mark, approve, approves, approved, approval, value, answer, response, selected,
    support, agree, choice, score, stimme, stem, voto, głos"""
)
# Polis writes these before the statements. In a small export they hold only 0s and 1s.
NEVER_CANDIDATES = listed("group id, n comments, n votes, n agree, n disagree, xid")
TIMES = listed(
    """timestamp, time stamp, ts, datetime, date, time, created, created at, submitted,
    submitted at, updated at, voted at, start time, completion time, last modified time,
    start date, end date, recorded date, zeitstempel, datum, horodateur, marca temporal, fecha,
    tijdstempel"""
)
# Facts about a voter that are often written as yes and no, or as 0 and 1.
_FLAGS = listed(
    """consent, consented, valid, verified, eligible, confirmed, finished, completed, signature,
    signed, terms, privacy, privacy policy, gdpr, newsletter, sex, gender, precinct, ballot style,
    polling station, collector id, poll id, lastpage, important, einwilligung, einverstanden,
    datenschutz, consentement, consentimiento, consentimento, consenso, toestemming, zgoda"""
)
_ABOUT_THE_VOTER = (
    TIMES
    | _FLAGS
    | listed(
        """note, notes, reason, district, ward, region, city, country, zip, postcode, age,
        language, group, department, phone, first name, last name, surname, ip, ip address, status,
        progress, duration, duration in seconds, source, channel, voting method, seed,
        startlanguage, tabulator, age group, total points, wahlbezirk, stimmbezirk,
        bureau de vote"""
    )
)
_REMARKS = listed(
    """comment, comments, remark, remarks, feedback, suggestions, email, timestamp,
    kommentar, kommentare, bemerkung, bemerkungen, anmerkung, anmerkungen, commentaire,
    commentaires, remarque, remarques, comentario, comentarios, observaciones, commenti,
    opmerking, opmerkingen, uwagi, komentarz"""
)
_CONSENT = re.compile(
    r"\b(?:consent|gdpr|einwilligung|datenschutz|consentement|consentimiento|privacy policy"
    r"|terms and conditions|(?:agree|accept)\w* (?:to )?(?:the )?terms"
    r"|i (?:agree to|accept|confirm|have read))\b|^i agree$"
)
_ADDRESS = re.compile(
    r"(?:i|ich|je|j|ik|acepto|autorizo|confirmo|declaro|aceito|accetto|acconsento|wyrazam"
    r"|(?:are|do|did|have|would) you) \w\w"
    r"|(?:agreed?|accept(?:ed)?|attended|present|member|registered|paid|voted)$"
)
_RANKS = re.compile(r"\b(?:rank|ranks|ranking|ranked|preference|preferences|\d+(?:st|nd|rd|th))\b")


def voter_rank(heading: str) -> int | None:
    """How well a column would identify voters: 0 is best, and from 2 it might be a candidate."""
    words = phrase(heading)
    stem = _ID_ENDING.sub("", words)
    tests = (
        heading.casefold() in VOTER,
        stem in _PEOPLE or (stem in _MAYBE_PEOPLE and stem != words),
        words in _MAYBE_PEOPLE or words in ("email", "e mail", "email address"),
        words in _NAMES,
        words in _SERIALS or stem in _SERIALS,
        is_index(heading),
    )
    return tests.index(True) if any(tests) else None


def is_index(heading: str) -> bool:
    """As pandas, R and spreadsheets head their row labels."""
    return _INDEX.fullmatch(plain(heading)) is not None


def says_numbering(heading: str) -> bool:
    """Its numbers are labels, such as those under 'Order ID', and no amounts."""
    return _NUMBERING.search(words := phrase(heading)) is not None and "total" not in words


def says_weight(heading: str) -> bool:
    words = phrase(heading)
    return words in WEIGHTS or "weight" in words.split() or plain(heading).startswith("stake (")


def says_one_choice(heading: str) -> bool:
    words = phrase(heading)
    return words in ("comment id", "tid") or _ID_ENDING.sub("", words) in _ONE_CHOICE


def says_choices(heading: str) -> bool:
    return says_one_choice(heading) or phrase(heading) in CHOICES


def says_several(heading: str) -> bool:
    return (words := phrase(heading)) in CHOICES and words.endswith(("s", "ed", "set", "ballot"))


def says_ranks(heading: str) -> bool:
    return _RANKS.search(phrase(heading)) is not None


def says_aside(heading: str) -> bool:
    """The whole heading names something other than a vote."""
    return (words := phrase(heading)) in _ABOUT_THE_VOTER or words in _REMARKS


def says_flag(heading: str) -> bool:
    return phrase(heading) in _FLAGS


def says_time(heading: str) -> bool:
    return phrase(heading) in TIMES


def says_remarks(heading: str) -> bool:
    return phrase(heading) in _REMARKS


def is_suspect(heading: str) -> bool:
    """Whether marks under this heading may be no votes."""
    return says_aside(heading) or mentions_consent(heading)


def addresses_voter(heading: str) -> bool:
    """A question, or a declaration such as 'I live here' or 'Attended'."""
    return heading.endswith("?") or _ADDRESS.match(phrase(heading)) is not None


def mentions_remarks(heading: str) -> bool:
    """Not 'Comment 7', which in a deliberation is a candidate."""
    words = phrase(heading).split()
    return not _REMARKS.isdisjoint(words) and not words[-1].isdigit()


def mentions_consent(heading: str) -> bool:
    return _CONSENT.search(phrase(heading)) is not None
