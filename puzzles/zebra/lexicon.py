"""The English words that a clue may hold besides its items.

A word that is not listed might reverse the clue, so it is never skipped. Each class has a
one-letter tag, which lets the grammar be written as patterns over strings of tags.
"""

from __future__ import annotations

from functools import cache

_CLASSES = {
    # Being and dwelling: they join two descriptions of one house.
    "C": """is are was were be being been do does did must will live lives lived living reside
        resides resided residing dwell dwells dwelling stay stays staying stand stands standing
        sit sits sitting lie lies located situated found belongs belong come comes named called
        name painted coloured colored born housed seated""",
    # Having, which may take a house as its object.
    "O": "has have had having own owns owned owning occupy occupies occupied rent rents inhabits",
    "L": """like likes liked love loves loved loving enjoy enjoys enjoyed prefer prefers preferred
        adore adores favours favors fancies fond partial keen""",
    "V": """drink drinks drank drunk drinking sip sips smoke smokes smoked smoking eat eats ate
        eaten eating chew chews munches snacks keep keeps kept keeping rear rears raise raises
        breed breeds play plays played playing drive drives drove driven driving ride rides rode
        riding wear wears wore worn wearing dressed use uses using read reads reading study
        studies studied studying speak speaks spoke grow grows grew collect collects listen
        listens watch watches practise practises practice practices go goes went going attend
        attends attended order orders ordered buy buys bought choose chooses chose chosen take
        takes took bring brings brought carry carries support supports work works bake bakes cook
        cooks teach teaches travels travelled traveled holds writes""",
    "H": """person people man men woman women gentleman lady guy girl boy fellow someone somebody
        individual resident inhabitant occupant tenant homeowner owner keeper lover smoker drinker
        eater player driver rider wearer user reader speaker fan enthusiast hobbyist collector
        breeder grower listener supporter student citizen native""",
    "U": "one",
    "D": "house home villa cottage residence building mansion bungalow room flat apartment office",
    # What kind of thing an item is.
    "T": """pet animal aquarium beverage juice smoothie cup glass bottle cocktail food meal dish
        lunch dinner breakfast dessert snack sweet candy chocolate bar fruit flavour flavor sandwich
        cigar cigarette tobacco pipe brand colour color hair eye wall door roof style design
        shirt hat coat dress scarf jacket shoe sock tie car vehicle bike bicycle model phone
        computer music genre song band instrument book novel story film movie show game sport team
        hobby pastime job occupation profession career nationality language subject degree diploma
        major education level vacation holiday trip tour retreat break getaway flower plant tree
        bouquet vase arrangement bunch birthday month day year old age aged height size kind type
        sort favourite favorite unique surname""",
    "d": "the a an some",
    "p": "in at inside into on with from",
    "f": "of to for as also too there indeed",
    "y": "they his her their its",
    "W": "who whoever whom whose that which where",
    "s": "'s",
    "N": "not never",
    "&": "and but &",
    "|": "or",
    "E": "either",
    "X": "neither",
    "Y": "nor",
    ",": ",",
}
TAGS = {word: tag for tag, words in _CLASSES.items() for word in words.split()}

_NUMBERS = "no one two three four five six seven eight nine ten eleven twelve"
_ORDINALS = """zeroth first second third fourth fifth sixth seventh eighth ninth tenth eleventh
    twelfth"""
_CALENDAR = """january february march april may june july august september october november
    december monday tuesday wednesday thursday friday saturday sunday"""
NUMBERS, ORDINALS, CALENDAR = _NUMBERS.split(), _ORDINALS.split(), _CALENDAR.split()

# Words that are understood only inside a whole phrase, or not at all, with how to rewrite them.
_DOUBTFUL = {
    "Say 'directly left of', 'somewhere right of', 'next to' or 'in house 2'.": """left right
        next beside adjacent neighbour neighbours neighbor neighbors near nearer nearest nearby
        close closer closest far farther further opposite across behind front above below over
        under beyond past before after later earlier late early east west north south side corner
        edge follows followed precedes preceded immediately directly somewhere up down by within""",
    "Say 'in the first house', 'in the last house', 'in the middle house' or 'at one end'.": """
        end ends last middle centre center odd even""",
    "Say 'There is one house between A and B', or write abs(A - B) = 2.": """apart away between
        separated houses doors half twice""",
    "Write a comparison of house numbers as a constraint, such as abs(A - B) >= 2.": """least
        most more less fewer than older younger taller shorter higher lower bigger smaller""",
    "Say it with one 'not', as in 'A is not next to B'.": """no non none nobody nothing nowhere
        without except false untrue hardly rarely seldom hate hates hater dislike dislikes avoid
        avoids refuses lacks allergic former formerly once quit stopped instead rather""",
    "Write it as a constraint, such as (A = 1) => (B = 2).": "if unless then when whenever while",
    "Say what is certain, of one person at a time.": """may might maybe perhaps probably can could
        would should all every everyone each any both only many other another same different""",
    "Name the item again in its place.": "he she him it them this these those",
}
DOUBTFUL = {word: fix for fix, words in _DOUBTFUL.items() for word in words.split()}
DOUBTFUL |= dict.fromkeys(NUMBERS[2:], DOUBTFUL["apart"])
DOUBTFUL |= dict.fromkeys(ORDINALS, DOUBTFUL["last"])

_PLURALS = (
    *(("s", ""), ("ies", "y"), ("ves", "f"), ("ves", "fe"), ("men", "man"), ("mice", "mouse")),
    *((f"{end}es", end) for end in ("s", "x", "z", "ch", "sh", "o")),
)
_ENDINGS = ("ing", "ed", "e", "ish", "iard", "ian", "an", "man", "woman", "ese", "y", "ist")


def singulars(word: str) -> set[str]:
    """The word, and what it may be the plural of."""
    found = (word.removesuffix(end) + start for end, start in _PLURALS if word.endswith(end))
    return {word, *(stem for stem in found if len(stem) > 2)}


@cache
def roots(word: str) -> frozenset[str]:
    """Shared by 'paints', 'painter' and 'painting', and by 'Swede' and 'Swedish'."""
    found = singulars(word)
    for form in singulars(word):
        stems = {form.removesuffix(end) for end in (*_ENDINGS, "er")} - {form}
        found |= stems | {s[:-1] for s in stems if s[-1:] == s[-2:-1] and form[-2:] in ("ng", "er")}
    return frozenset(root for root in found if len(root) > 2)


def tag_of(word: str) -> str | None:
    """The letter for the word's part in a clue. None if it is unknown or doubtful."""
    if word in TAGS or word in DOUBTFUL:
        return TAGS.get(word)
    return next((TAGS[s] for s in sorted(singulars(word)) if TAGS.get(s) in ("T", "H")), None)


def one_slip(typed: str, meant: str) -> bool:
    """Whether one letter, not the first, is missing, extra, wrong or swapped with the next."""
    if typed[0] != meant[0] or abs(len(typed) - len(meant)) > 1 or typed == meant:
        return False
    same = next((n for n, (a, b) in enumerate(zip(typed, meant, strict=False)) if a != b), None)
    if same is None:
        return True
    a, b = typed[same:], meant[same:]
    return a[1:] == b or a == b[1:] or a[1:] == b[1:] or a[1::-1] + a[2:] == b
