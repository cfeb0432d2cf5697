"""The columns of a file of positions, and the other names that they go by."""

from ..core.data import Field
from ..core.units import MAX_AMOUNT
from . import synonyms
from .dates import MAX_MONTHS
from .synonyms import words
from .term_buckets import span_of


def _header(wanted: str, but: str = "") -> str:
    """A pattern for a header that has one of the `wanted` words, and none of `but`."""
    return rf"^(?!.*\b(?:{but})\b).*\b(?:{wanted})\b" if but else rf"\b(?:{wanted})\b"


_SPANS = "days|weeks|months|years|yrs|mths"
_RESET = r"re ?pric\w*|resets?|refix\w*|fixing"
_CYCLE = r"freq\w*|period|interval|cycle|tenor"
_NOT_THE_BALANCE = (
    "orig\\w*|initial|limit|undrawn|unused|average|avg|interest|payment|repayment|accrued|next|rate|side|type|sheet|"
    f"date|pledged|encumbered|insured|collateral|previous|prior|opening|market|overdue|arrears|month|year|{_SPANS}"
)
_SHARE = {"100%": words("yes, y, true, x"), "0%": words("no, n, false")}

FIELDS = (
    Field(
        "product", "Product", "code", required=True, codes=synonyms.PRODUCT_WORDS, interpret=synonyms.product_in,
        synonyms=words("product type, type, instrument, instrument type, account type, contract type, category, "
                       "security type, prod type, product code"),
        pattern=_header("(?:product|prod|instrument|account|contract) (?:type|class|category|name)"),
        help="A deposit is a term deposit if it has a maturity. A swap needs its direction, or its two legs.",
    ),
    Field(
        "amount", "Amount", "number", required=True, low=-MAX_AMOUNT, high=MAX_AMOUNT,
        synonyms=words(
            "balance, outstanding, outstanding balance, outstanding amount, outstanding principal, current balance, "
            "principal, principal balance, carrying amount, carrying value, book value, notional, nominal, "
            "loan amount, cur bal, curr bal, current bal"
        ),
        pattern=_header("balance|bal|outstanding|notional|nominal|principal|amount|amt|volume|exposure|carrying|"
                        "book value", _NOT_THE_BALANCE),
        help="Outstanding principal or carrying amount; the undrawn part of a line; a swap's notional.",
    ),
    Field(
        "face_value", "Face value", "number", low=-MAX_AMOUNT, high=MAX_AMOUNT, lenient=True,
        synonyms=words("par value, par, face, face amount, par amount, nominal value, redemption value"),
        help="The principal that is repaid and bears interest. The amount if blank.",
    ),
    Field(
        "side", "Side", "code", codes=synonyms.SIDE_WORDS, lenient=True,
        synonyms=words("balance side, balance sheet side, bs side, asset liability, asset or liability, a/l, "
                       "al flag, al indicator, contract role"),
        help="A bond on the side of liabilities is issued debt, a loan is borrowing, and so on.",
    ),
    Field(
        "name", "Name", "text",
        synonyms=words(
            "description, customer, customer name, client, client name, counterparty name, borrower, depositor, "
            "contract, contract id, account, account number, deal id, loan id, id, reference, isin, cusip"
        ),
        pattern=r"^(?:\w )?(?:deal|trade|swap|instrument|position|account|contract)(?: id| no| number| ref)?$",
        help="Funding under one name counts as one funder.",
    ),
    Field(
        "line", "Reporting line", "text", lenient=True, interpret=lambda text: None if text.isdecimal() else text,
        synonyms=words("business line, product line, balance sheet line, product group, portfolio"),
        help="The bank's own, such as Mortgages. At most 200 in a book.",
    ),
    Field(
        "counterparty", "Counterparty", "code", codes=synonyms.COUNTERPARTY_WORDS, interpret=synonyms.counterparty_in,
        synonyms=words("counterparty type, customer type, client type, segment, customer segment, sector"),
        help="If blank, what the product's word says, or else corporate.",
    ),
    Field(
        "rate", "Interest rate", "rate", low=-0.5, high=5,
        synonyms=words("interest rate, coupon, coupon rate, annual rate, contract rate, nominal rate, int rate, apr, "
                       "int rt"),
        pattern=r"^(?:\w )?(?:(?:fixed|current|curr|cur|client|customer|all in|annual|nominal|contractual|interest|"
                r"int|last|net|adjusted|loan|deposit) )*(?:rate|coupon)(?: (?:annual|pct|percent|pa|p a))*$",
        help="A year; a swap's fixed rate. 0 if blank.",
    ),
    Field(
        "day_count", "Day count", "code", codes=synonyms.DAY_COUNT_WORDS, lenient=True,
        synonyms=words("day count convention, day count basis, day basis, interest basis, accrual basis, dcc"),
        pattern=_header("day ?count"), help="act/360 multiplies the rate by 365/360.",
    ),
    Field(
        "maturity", "Maturity", "date", lies_ahead=True,
        synonyms=words("maturity date, matures, end date, due date, expiry, expiry date, final maturity, mat date, "
                       "mat dt, maturity dt"),
        pattern=_header("maturity|redemption date|termination date", f"{_SPANS}|behaviou?ral|expected|original|call"),
        help="Or give the start and the term, or the remaining term.",
    ),
    Field(
        "start", "Start", "date",
        synonyms=words(
            "start date, origination date, originated, issue date, open date, opening date, opened, value date, "
            "disbursement date, effective date"
        ),
        pattern=_header("(?:start|issue|origination|orig|inception|drawdown) (?:date|dt)", "period|interest|accrual"),
        help="A contract that starts after the date of the book is not yet on the balance sheet.",
    ),
    Field(
        "term_months", "Term in months", "number", low=0, high=2 * MAX_MONTHS, unit="months",
        synonyms=words("term in months, months, tenor months, original term months, duration months"),
        pattern=_header(r"term|tenor|orig\w* maturity", f"remaining|residual|rem|left|index\\w*|rate|fixed|{_RESET}"),
        help="From the start. Used where the maturity is blank.",
    ),
    Field(
        "remaining_months", "Remaining months", "number", low=-MAX_MONTHS, high=2 * MAX_MONTHS, unit="months",
        lenient=True, synonyms=words("months to maturity, remaining term months"),
        pattern=_header("maturity|ttm|(?:remaining|residual|rem) (?:term|tenor|life|days|months|years)",
                        f"orig\\w*|behaviou?ral|expected|date|dt|bucket|band|{_RESET}"),
        help="From the date of the book. A header or a cell may name another unit, as in 5Y.",
    ),
    Field(
        "bucket", "Maturity bucket", "text", lenient=True, interpret=lambda text: span_of(text) and text,
        synonyms=words("time bucket, maturity band, time band, tenor bucket"),
        pattern=_header("bucket|band|maturity|tenor|term", _RESET),
        help="Such as 1-3 months. The amount is repaid evenly over it.",
    ),
    Field(
        "payment_date", "Payment date", "date", lenient=True, synonyms=words("cash flow date, flow date, pay date"),
        help="In a schedule, where a row is one payment and its amount is the principal.",
    ),
    Field(
        "interest", "Interest paid", "number", low=-MAX_AMOUNT, high=MAX_AMOUNT, lenient=True,
        help="In a schedule, the interest of the row's payment.",
    ),
    Field(
        "repayment", "Repayment", "code", codes=synonyms.REPAYMENT_WORDS, interpret=synonyms.repayment_in,
        synonyms=words("repayment type, amortisation, amortization, amortisation type, amortization type, schedule"),
        pattern=_header(r"repayment|amorti[sz]\w*|amrt|amort"),
        help="If blank, annuity for a loan and bullet for the rest.",
    ),
    Field(
        "frequency", "Months between payments", "number", low=0, high=MAX_MONTHS, unit="months",
        codes=synonyms.FREQUENCY_WORDS, interpret=synonyms.cycle_in,
        synonyms=words("payment frequency, frequency months, payment interval, months between payments, freq"),
        pattern=_header(r"freq\w*|(?:payments|coupons|instal+ments) (?:per|a) (?:year|yr|annum)|"
                        "(?:payment|coupon|interest) (?:period|interval|cycle)", f"{_RESET}|compound\\w*|rate"),
        help="0 means once, at maturity. If blank, 1 for a loan, 6 for a security, 12 for a swap and 0 for the rest.",
    ),
    Field(
        "rate_type", "Rate type", "code", codes=synonyms.RATE_TYPE_WORDS, interpret=synonyms.rate_type_in, lenient=True,
        synonyms=words("interest type, interest rate type, coupon type, fixed or floating, fixed floating, fix float, "
                       "fixed variable, leg type"),
        help="If blank, floating where the row has a reset before its maturity.",
    ),
    Field(
        "reprice", "Next rate reset", "date",
        synonyms=words("reprice date, repricing date, next repricing, next repricing date, reset date, next reset, "
                       "next reset date"),
        pattern=_header(f"{_RESET}|rate change", f"last|previous|prev|first|anchor|{_SPANS}|{_CYCLE}"),
        help="If blank for a floating rate, the next step from the start, or else half a step away.",
    ),
    Field(
        "reset_months", "Months between resets", "number", low=0, high=MAX_MONTHS, unit="months", lenient=True,
        codes=synonyms.FREQUENCY_WORDS, interpret=synonyms.cycle_in,
        pattern=rf"\b(?:{_RESET}|index\w*|rate)\b.*\b(?:{_CYCLE})\b|^index\w* term|^resets? (?:in )?(?:{_SPANS})$",
        help="If blank, as often as the contract pays, or 3.",
    ),
    Field(
        "reprice_months", "Months to the next reset", "number", low=-MAX_MONTHS, high=2 * MAX_MONTHS, unit="months",
        lenient=True, interpret=synonyms.middle_of_bucket, pattern=_header(_RESET, f"last|max|min|date|dt|{_CYCLE}"),
        help="From the date of the book.",
    ),
    Field(
        "index", "Index", "text", lenient=True, interpret=lambda text: synonyms.index_in(text) and text,
        synonyms=words("rate index, reference index, reference rate, benchmark, index name, floating index"),
        help="Such as EURIBOR 6M, which gives the months between resets.",
    ),
    Field(
        "margin", "Margin", "rate", low=-0.5, high=5, follows="rate", lenient=True,
        synonyms=words("spread, rate spread, interest spread, interest margin, index spread, quoted margin, "
                       "spread over index, margin over index, contractual spread"),
        help="Over the index. If blank, no margin is valued after the next reset.",
    ),
    Field(
        "rate_floor", "Floor", "rate", low=-0.5, high=5, follows="rate", lenient=True,
        synonyms=words("floor rate, interest rate floor, life floor, lifetime floor, minimum rate, min rate"),
        help="On the rate that is paid. For a demand deposit, 0 if blank.",
    ),
    Field(
        "rate_cap", "Cap", "rate", low=-0.5, high=5, follows="rate", lenient=True,
        synonyms=words("cap rate, interest rate cap, life cap, lifetime cap, ceiling, maximum rate, max rate"),
    ),
    Field(
        "direction", "Direction of a swap", "code", codes=synonyms.DIRECTION_WORDS, lenient=True,
        synonyms=words("leg, pay receive, pay or receive, pay rec, p/r, leg direction, swap direction"),
        help="Whether the bank pays or receives the row's leg, or the fixed leg if the row is a whole swap.",
    ),
    Field(
        "market_value", "Market value", "number", low=-MAX_AMOUNT, high=MAX_AMOUNT,
        synonyms=words("fair value, mv, mark to market"),
        pattern=r"^(?:(?:\w|cur|current|total) )*(?:market|mkt|fair) val(?:ue)?(?: \w| amt| amount)?$",
        help="Of a security, or of the collateral of a repo or reverse repo. The amount if blank.",
    ),
    Field(
        "hqla", "HQLA level", "code", codes=synonyms.LEVEL_WORDS, interpret=synonyms.level_in,
        synonyms=words("hqla level, lcr level, liquidity level, level"), pattern=_header("hqla"),
        help="Of a security, or of a repo's collateral. Not liquid if blank.",
    ),
    Field(
        "encumbered", "Encumbered amount", "number", low=-MAX_AMOUNT, high=MAX_AMOUNT,
        codes={"100%": [*_SHARE["100%"], "pledged", "encumbered"],
               "0%": [*_SHARE["0%"], *words("free, unpledged, unencumbered, not pledged, not encumbered")]},
        synonyms=words("encumbered amount, pledged, pledged amount"),
        pattern=_header("pledged?|encumbered|encumbrance", f"un|not|non|free|eligible|until|end|date|to|{_SPANS}"),
        help="The part that is pledged and in use, or yes or no.",
    ),
    Field(
        "encumbered_until", "Encumbered until", "date",
        synonyms=words("pledged until, encumbrance end, encumbrance end date"), help="A year or more if blank.",
    ),
    Field(
        "breakable", "Breakable", "flag", lenient=True, synonyms=words("early withdrawal, withdrawable, redeemable"),
        help="Whether a term deposit can be taken out early with no real penalty.",
    ),
    Field(
        "notice_days", "Days of notice", "number", low=0, high=3_650, unit="days", lenient=True,
        synonyms=words("notice, notice period"), pattern=_header("notice", "date"),
        help="For a deposit with no maturity.",
    ),
    Field(
        "insured", "Insured amount", "number", low=-MAX_AMOUNT, high=MAX_AMOUNT, lenient=True,
        codes={"100%": [*_SHARE["100%"], "insured", "covered"], "0%": [*_SHARE["0%"], "uninsured", "not insured"]},
        pattern=_header("insured|deposit insurance|dgs", "un|not|non"),
        help="The part of a deposit that insurance covers, or yes or no.",
    ),
    Field(
        "undrawn", "Undrawn amount", "number", low=0, high=MAX_AMOUNT, lenient=True,
        pattern=_header("undrawn|unused|unfunded", "fee|rate|date|ccf"),
        help="Of a loan or an overdraft. It counts as a credit line.",
    ),
    Field(
        "non_performing", "Non-performing", "flag", synonyms=words("npl, npe, defaulted, non accrual, impaired"),
        pattern=_header("npl|npe|non ?performing|non ?accrual|defaulted|(?:is|in) default|default flag"),
    ),
    Field(
        "held_to_maturity", "Held to maturity", "flag", synonyms=words("htm, held"), interpret=synonyms.held_in,
        pattern=_header("htm|held to maturity|accounting|ifrs|classification|intent"),
    ),
    Field(
        "risk_weight", "Risk weight", "rate", low=0, high=12.5,
        synonyms=words("rw, risk weighting"), help="Of a loan. 100% if blank.",
    ),
    Field(
        "currency", "Currency", "text",
        synonyms=words("ccy, currency code, curr, cur, ccy code, ccy cd, iso currency"),
        help="An ISO code. The reporting currency if blank.",
    ),
    Field(
        "as_of", "Date of the book", "date",
        synonyms=words("as of date, as at, as at date, report date, reporting date, position date, snapshot date"),
        pattern=_header("as of|(?:mis|reference|cob|business|extract|extraction|cut ?off|balance sheet) date"),
        help="Of several dates, the latest is used unless as_of is set. Today if there is none.",
    ),
)  # fmt: skip
FIELD = {field.name: field for field in FIELDS}
