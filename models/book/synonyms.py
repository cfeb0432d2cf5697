"""The other words that banks' systems use for the book's codes, and what a phrase of their own says."""

import re
from collections.abc import Mapping, Sequence

from ..core.spans import MONTHS_IN, UNIT, in_months
from ..core.wording import words_of
from .term_buckets import span_of
from .vocabulary import ASSETS, LIABILITIES


def words(text: str) -> list[str]:
    return text.split(", ")


PRODUCT_WORDS = {
    "cash": words(
        "cash and reserves, cash and equivalents, cash and cash equivalents, cash on hand, vault cash, "
        "notes and coins, central bank reserves, reserve balances"
    ),
    "required_reserves": words("minimum reserves, mandatory reserves"),
    "nostro": words("nostro account, due from banks"),
    "security": words(
        "securities, bond, bonds, debt security, debt securities, investment securities, government bond, "
        "government bonds, corporate bond, corporate bonds, treasury, treasuries, treasury bill, treasury note, "
        "treasury bond, t-bill, t-bills, bill, bills, notesbonds, gilt, gilts, tips, frn, frns, mbs, cmbs, rmbs, "
        "agency debt, agency debts"
    ),
    "loan": words(
        "loans, loans and advances, advances to customers, mortgage, mortgages, mortgage loan, home loan, "
        "consumer loan, personal loan, auto loan, car loan, term loan, corporate loan, commercial loan, "
        "business loan, overdraft, overdrafts, credit card, placement, interbank placement"
    ),
    "reverse_repo": words("reverse repos, rev repo, reverse repurchase agreement, reverse repurchase agreements"),
    "other_asset": words("other assets, fixed asset, fixed assets, premises, property, goodwill, intangibles"),
    "demand_deposit": words(
        "demand deposits, demand, current account, current accounts, checking, checking account, savings, "
        "savings account, savings accounts, savings deposit, sight deposit, sight deposits, call deposit, "
        "overnight deposit, non-maturity deposit, non-maturity deposits, nmd, dda, casa, mmda"
    ),
    "term_deposit": words(
        "term deposits, time deposit, time deposits, fixed deposit, fixed deposits, fixed-term deposit, "
        "certificate of deposit, certificates of deposit"
    ),
    "borrowing": words(
        "borrowings, borrowed funds, interbank borrowing, wholesale funding, fhlb advance, fhlb advances"
    ),
    "issued_debt": words("debt issued, issued bond, issued bonds, bonds issued, subordinated debt, senior debt"),
    "repo": words("repos, repurchase agreement, repurchase agreements"),
    "other_liability": words("other liabilities, accounts payable, payables"),
    "equity": words("capital, own funds, share capital, shareholders equity, shareholders' equity, retained earnings"),
    "credit_line": words(
        "credit lines, line of credit, credit facility, credit facilities, undrawn, undrawn commitment, "
        "undrawn commitments, loan commitment, loan commitments"
    ),
    "liquidity_line": words("liquidity lines, liquidity facility, liquidity facilities, backstop facility"),
    "guarantee": words("guarantees, letter of credit"),
    "swap_pay_fixed": words("pay fixed, pay fixed swap, payer swap, irs pay fixed"),
    "swap_receive_fixed": words("receive fixed, receive fixed swap, receiver swap, irs receive fixed"),
    "deposit": words("deposits, customer deposits"),
    "swap": words("swaps, irs, interest rate swap"),
}
COUNTERPARTY_WORDS = {
    "retail_stable": words("stable retail, stable, insured retail, retail insured"),
    "retail": words(
        "other retail, less stable, less stable retail, retail less stable, household, households, individual, "
        "individuals, personal, consumer, small business"
    ),
    "operational": words("operational deposit, operational deposits, operating"),
    "corporate": words(
        "corporates, corp, company, companies, business, commercial, non-financial, non-financial corporate, "
        "non-operational, nfc"
    ),
    "sovereign": words("sovereigns, government, govt, general government, public sector, pse, municipal"),
    "central_bank": words("central banks, ecb, federal reserve, fed"),
    "bank": words("banks, interbank, credit institution, credit institutions"),
    "financial": words(
        "financials, other financial, financial institution, financial institutions, non-bank financial, nbfi, "
        "fund, funds, insurer, insurance"
    ),
}
LEVEL_WORDS = {
    "1": words("level 1, l1, hqla 1"),
    "1_covered": words("level 1 covered, l1 covered, level 1b"),
    "2a": words("level 2a, l2a, hqla 2a"),
    "2b": words("level 2b, l2b, hqla 2b"),
    "2b_rmbs": words("level 2b rmbs, l2b rmbs, rmbs"),
    "none": words("no, 0, not liquid, illiquid, non-hqla, not hqla, ineligible"),
}
REPAYMENT_WORDS = {
    "bullet": words("at maturity, interest only, lump sum, non-amortising, non-amortizing"),
    "linear": words("straight line, equal principal, constant principal, fixed principal, serial"),
    "annuity": words("level payment, equal instalments, equal installments, french, emi, amortising, amortizing"),
}
SIDE_WORDS = {
    "asset": words("assets, a, long, rpa, aktiv, aktiva, actif, activo, актив, активы"),
    "liability": words(
        "liabilities, l, liab, short, rpl, funding, passiv, passiva, passif, pasivo, пассив, пассивы, "
        "liabilities and equity, equity and liabilities, liabilities & equity"
    ),
    "equity": words("e, capital, own funds"),
    "off_balance": words("off balance sheet, off, obs, o, off bs, derivative"),
}
RATE_TYPE_WORDS = {
    "fixed": words("fix, f, fxd, fest, fijo, fixe, zero, zero coupon"),
    "floating": words("float, flt, fl, v, var, variable, variabel, adjustable, indexed, administered, managed"),
    "none": words("nonrate, non rate, nmd, non interest bearing, nib, not sensitive"),
}
DAY_COUNT_WORDS = {
    "30/360": words("30e/360, 30u/360, 30e/360 isda, 30/360 us, 30/360 isda, bond basis, thirty 360"),
    "act/365": words(
        "a/365, a365, actual/365, act/365f, act/365 fixed, actual/365 fixed, act/act, a/a, aa, actual/actual, "
        "act/act isda, act/act icma, a/a isda, 30/365, 365"
    ),
    "act/360": words("a/360, a360, actual/360, money market"),
}
DIRECTION_WORDS = {
    "pay": words("p, payer, paying, pay leg, pay fixed, paid"),
    "receive": words("r, rec, rcv, receiver, receiving, receive leg, receive fixed, received"),
}
FREQUENCY_WORDS = {
    "0": words("at maturity, maturity, once, bullet, zero, z, none"),
    "1": words("monthly, m, mth, mthly"),
    "3": words("quarterly, q, qtr, qtrly, quarter"),
    "6": words("semi-annual, semi-annually, half-yearly, semi, s, sa, h"),
    "12": words("annual, annually, yearly, a, y"),
    str(MONTHS_IN["days"]): words("daily, d"),
    str(MONTHS_IN["weeks"]): words("weekly, w"),
    str(2 * MONTHS_IN["weeks"]): words("fortnightly, biweekly"),
}


class _Phrases:
    """Reads a code from a phrase. The first of `decisive` that is found settles it, and "" there means that none does.

    Failing those, the phrase must hold the words of just one of `plain`, or else of just one of `faint`. A code in
    `only_with` is read so only if the phrase has no words but its own and those.
    """

    def __init__(
        self,
        decisive: Sequence[tuple[str, str]] = (),
        plain: Mapping[str, str] = {},
        faint: Mapping[str, str] = {},
        only_with: Mapping[str, str] = {},
    ) -> None:
        self.decisive, self.plain, self.faint, self.only_with = decisive, plain, faint, only_with

    def __call__(self, text: str) -> str | None:
        phrase = words_of(text)
        if not any(map(str.isalpha, phrase)):
            return None

        def has(pattern: str) -> bool:
            return re.search(rf"\b(?:{pattern})\b", phrase) is not None

        for code, pattern in self.decisive:
            if has(pattern):
                return code or None
        for rules in (self.plain, self.faint):
            if found := [code for code, pattern in rules.items() if has(pattern)]:
                code = found[0]
                rest = code in self.only_with and re.sub(rf"\b(?:{rules[code]}|{self.only_with[code]})\b", "", phrase)
                return None if len(found) > 1 or (rest and rest.strip()) else code
        return None


_PAPER = "bonds?|debt|notes?|securities|paper|debentures?|certificates?"
_BANKS = "(?:other )?(?:banks?|credit institutions?)"
_CENTRAL_BANK = "central banks?|ecb|federal reserve|bank of england|t?ltro"
_FILLERS = r"and|at|in|on|with|the|of|accounts?|data|export|eur|usd|gbp|chf|jpy|\d+"
product_in = _Phrases(
    [
        ("", "(?:sub ?|grand )?totals?|sum|gap|accrued|allowances?|provisions?|impairments?|loss|income|expense|fees?"),
        ("", "cash ?flows?|fx|options?|futures?|swaptions?|cross currency|ccs|default swaps?|basis swaps?|collateral"),
        ("", f"cash and due from|securities (?:lent|borrowed|lending)|(?:{_PAPER}) issued by"),
        ("", "of which|thereof|memo(?:randum)?"),
        ("equity", "(?:capital(?: and)?|revaluation|retained|legal|translation|hedg(?:e|ing)|fair value) reserves?"),
        ("other_asset", r"other (?:\w+ )*(?:assets?|claims)|fixed assets?|premises|goodwill|intangibles?"),
        ("other_liability", r"other (?:\w+ )*liabilit(?:y|ies)|payables?"),
        ("reverse_repo", "rev(?:erse)? ?rep(?:os?|urchase)|(?:to|for) resell|resale agreements?"),
        ("repo", "repos?|repurchase"),
        ("swap_pay_fixed", "(?:pay|payer|paying) fix(?:ed)?|fix(?:ed)? pay(?:er)?|payer (?:swaps?|irs)"),
        ("swap_receive_fixed", r"rec\w* fix(?:ed)?|fix(?:ed)? rec\w*|receiver (?:swaps?|irs)"),
        ("swap", "swaps?|irs"),
        ("liquidity_line", "liquidity (?:lines?|facilit(?:y|ies))|backstop"),
        ("credit_line", "undrawn|unused|unfunded|commitments?|(?:card|overdraft|credit) limits?"),
        ("guarantee", "guarantees?|letters? of credit"),
        ("required_reserves", "(?:required|minimum|mandatory|statutory) reserves?|reserve requirements?|srr"),
        ("cash", f"(?:deposits?|balances?|placements?|reserves?) (?:at|with) (?:the )?(?:{_CENTRAL_BANK})"),
        ("nostro", f"nostros?|due from {_BANKS}|(?:cash|balances?) (?:at|with) {_BANKS}"),
        ("security", "(?:mortgage|asset) backed|[rc]?mbs|abs|cash bonds?"),
        (
            "issued_debt",
            rf"(?:issued|own) (?:\w+ )*(?:{_PAPER})|(?:{_PAPER}) (?:issued|in issue|payable|issues?)|issuances?",
        ),
        ("issued_debt", r"(?:senior|subordinated|sub) (?:\w+ )?(?:debt|liabilities)|tier 2|at 1"),
        ("borrowing", rf"(?:loans?|advances?) from|due to (?:{_BANKS}|{_CENTRAL_BANK})|fhlb|t?ltro|funds purchased"),
        ("borrowing", "interbank (?:liabilit(?:y|ies)|takings?)"),
        ("loan", f"deposits? (?:at|with) {_BANKS}|home equity|working capital|funds sold"),
        ("demand_deposit", "non (?:maturity|maturing)|nmds?|casa|dda|mmda|vostros?"),
        (
            "term_deposit",
            r"(?:term|time|fixed) (?:rate |term |savings )?(?:deposits?|savings)|certificates? of deposits?",
        ),
        (
            "demand_deposit",
            r"(?:demand|sight|call|overnight|current|notice|transactional) (?:\w+ )?(?:deposit|account)s?",
        ),
    ],
    {
        "cash": "cash|reserves?",
        "security": "bonds?|securit(?:y|ies)|t?bills?|treasuries|gilts?|frns?|sukuk|debentures?",
        "loan": "loans?|mortgages?|lending|overdrafts?|helocs?|leasing|hire purchase|credit cards?|placements?",
        "borrowing": "borrowings?|borrowed|funding",
        "demand_deposit": "checking|savings?",
        "equity": "equity|capital|retained earnings|cet 1",
    },
    {
        "security": "investments?|notes|hqla|commercial paper",
        "loan": "claims|advances|leases?|interbank(?!.*deposit)",
        "deposit": "deposits?",
    },
    # These two flatter a bank the most, and cash advances are no more cash than capital leases are equity.
    {
        "cash": f"{_FILLERS}|{_CENTRAL_BANK}|cb|fed|federal|banks?|balances?|equivalents?|hand|vaults?|notes|coins?|"
        "atms?|tills?|branch(?:es)?|petty|excess|overnight|liquid|assets?|hqla|level|l",
        "equity": f"{_FILLERS}|(?:share|stock)holders?|owners?|s|shares?|stock|premium|common|ordinary|core|tier|"
        "issued|subscribed|paid|up|additional|own|funds|book|bank|regulatory",
    },
)
_EITHER_SIDE = re.compile(
    r"^(?!.*\b(?:issued|held|invest\w*|portfolio|hqla|level|debt|liabilit\w*)\b).*"
    r"\b(?:(?:cash|covered|senior|unsecured|subordinated) (?:\w+ )?(?:bonds?|notes?)|commercial paper)\b"
    r"|^(?:reserves?|notes|interbank|interbank deposits?)$"
)
_OWED = re.compile(
    r"\b(?:liabilit\w*|obligations?|received|taken|owed|due to|subordinated loans?|sold short|short positions?"
    r"|placements? (?:from|of|by))\b"
)
_OWNED = re.compile(r"\b(?:placed|receivables?|due from)\b")


def may_be_either_side(text: str, product: str) -> bool:
    """Whether a bank may as well owe as own what these words name, which were read as `product`."""
    patterns = [_EITHER_SIDE, _OWED if product in ASSETS else _OWNED]
    return product in (*ASSETS, *LIABILITIES, "deposit") and any(own.search(words_of(text)) for own in patterns)


counterparty_in = _Phrases(
    [
        ("financial", "non bank financials?"),
        ("", "(?:mortgage|asset) backed|[rc]?mbs|not|non (?:bank|inter ?bank|central|retail|sovereign|government)"),
        ("central_bank", _CENTRAL_BANK),
        ("bank", f"inter ?bank|nostros?|vostros?|fed funds|(?:to|from|with|at|by) {_BANKS}"),
        ("bank", "(?:commercial|retail|savings|investment) bank(?:s|$)|non operational banks?"),
        ("corporate", "non financial|commercial (?:real estate |property )?mortgages?"),
        ("retail", "(?:less|non) stable"),
        ("retail_stable", "stable retail|retail (?:\\w+ )*stable"),
        ("operational", "(?<!non )(?<!excess )operational"),
        ("financial", r"financials?(?! (?:lease|guarantee|asset|liabilit|instrument|invest))|insurers?"),
        ("financial", r"insurance compan\w*|(?:pension|hedge|mutual|investment|money market) funds?"),
        ("corporate", "operational"),
    ],
    {
        "retail": "retail|consumers?|personal|households?|individuals?|residential",
        "corporate": "corporates?|corp|commercial|business",
        "sovereign": "sovereigns?|governments?|govt?|treasur(?:y|ies)|t bills?|gilts?",
        "financial": "fhlb",
    },
    {"retail": "mortgages?|helocs?|home|credit cards?|auto|car"},
)
rate_type_in = _Phrases(
    [("", "non|not|no")],
    {"fixed": "fix|fixed", "floating": "float|floating|floaters?|variable|adjustable|arms?|frns?|tracker"},
)
repayment_in = _Phrases(
    [("bullet", r"non amorti[sz]\w*")],
    {"bullet": "bullet|interest only", "linear": "linear|straight line", "annuity": "annuity|french|level"},
    {"annuity": r"amorti[sz]\w*"},
)
level_in = _Phrases(
    [
        ("none", "non (?:hqla|level|eligible)|not|ineligible"),
        ("1", r"(?:level|l) 1 (?:\w+ )*(?:non|ex|excl\w*|other than) (?:\w+ )*covered"),
        ("2b", r"(?:level|l) 2 b (?:\w+ )*(?:non|ex|excl\w*|other than) rmbs"),
        ("1_covered", "(?:level|l) 1 .*covered"),
        ("2b_rmbs", "(?:level|l) 2 b .*rmbs"),
    ],
    {"1": "(?:level|l|hqla) 1", "2a": "(?:level|l|hqla) 2 a", "2b": "(?:level|l|hqla) 2 b"},
)
held_in = _Phrases(
    plain={
        "yes": "htm|held to maturity|amorti[sz]ed cost|^ac$",
        "no": "afs|available for sale|fvoci|fvtoci|fvt?pl|trading|hft|fair value",
    }
)
_QUALIFIED = [("", r"not|ex|excl\w*|incl\w*|and|non (?:pledged|encumbered|impaired|defaulted)")]

pledged_in = _Phrases(_QUALIFIED, {"yes": "pledged|encumbered"})

non_performing_in = _Phrases(
    _QUALIFIED, {"yes": "non ?performing|np[el]s?|non ?accrual|defaulted|impaired|stage 3|overdue|past due"}
)

direction_in = _Phrases(plain={"pay": "pay|payer|paying", "receive": "rec|receive|receiver|receiving"})

_OVERNIGHT_INDEX = re.compile(r"\b(?:sofr|sonia|estr|ester|str|eonia|saron|tona|tonar|sora|corra|fed funds|effr|ois)\b")
_INDEX = re.compile(r"[a-z]*ibor|prime|base rate|bank rate|\b(?:eur|bbsw|cdor|jibar|cmt|cms|saibor|tiie|cdi|mclr)\b")
_INDEX_TERM = re.compile(rf"(?<![\d.])(\d+) ?({UNIT})\b")
_CYCLE = re.compile(r"p?(\d+)([dwmqhy])(?:l[01]|[-+])?")


def index_in(text: str) -> str | None:
    """The months between an index's resets, or "nan" for an index that does not say. None if it names no index."""
    phrase = words_of(text)
    if term := _INDEX_TERM.search(phrase):
        return str(in_months(*term.groups()))
    return str(MONTHS_IN["days"]) if _OVERNIGHT_INDEX.search(phrase) else "nan" if _INDEX.search(phrase) else None


def names_an_index(text: str) -> bool:
    return any(pattern.search(words_of(text)) for pattern in (_OVERNIGHT_INDEX, _INDEX))


def cycle_in(text: str) -> str | None:
    """The months of a cycle as ACTUS writes it (P6ML1, 1Y+), or of an index."""
    if found := _CYCLE.fullmatch(text.strip().lower()):
        count, unit = found.groups()
        return str(int(count) * {"q": 3, "h": 6}[unit] if unit in "qh" else in_months(count, unit))
    return index_in(text) if names_an_index(text) else None


def middle_of_bucket(text: str) -> str | None:
    span = span_of(text)
    return span and str((span.start + span.end) / 2)
