"""The book's codes, their names on the screen, and the other words that banks' systems use for them."""

ASSETS = ("cash", "security", "loan", "reverse_repo", "other_asset")
LIABILITIES = ("demand_deposit", "term_deposit", "borrowing", "repo", "other_liability")
LENDING = ("loan", "reverse_repo")
LINES = ("credit_line", "liquidity_line")
SWAPS = ("swap_pay_fixed", "swap_receive_fixed")
TERM_FUNDING = ("term_deposit", "borrowing", "repo")

PRODUCTS = {
    "cash": "Cash",
    "security": "Securities",
    "loan": "Loans",
    "reverse_repo": "Reverse repos",
    "other_asset": "Other assets",
    "demand_deposit": "Demand deposits",
    "term_deposit": "Term deposits",
    "borrowing": "Borrowing",
    "repo": "Repos",
    "other_liability": "Other liabilities",
    "equity": "Equity",
    "credit_line": "Undrawn credit lines",
    "liquidity_line": "Undrawn liquidity lines",
    "swap_pay_fixed": "Swaps, paying fixed",
    "swap_receive_fixed": "Swaps, receiving fixed",
}
COUNTERPARTIES = {
    "retail_stable": "Stable retail",
    "retail": "Other retail",
    "operational": "Operational",
    "corporate": "Corporate",
    "sovereign": "Sovereign",
    "central_bank": "Central bank",
    "bank": "Bank",
    "financial": "Other financial",
}
LEVELS = {"1": "Level 1", "2a": "Level 2A", "2b": "Level 2B", "2b_rmbs": "Level 2B RMBS", "none": "Not liquid"}
REPAYMENTS = ("bullet", "linear", "annuity")
PLEDGES = ("free", "under_6_months", "under_1_year", "longer")
"""For how long a part of an asset is encumbered."""


def words(text: str) -> list[str]:
    return text.split(", ")


PRODUCT_WORDS = {
    "cash": words(
        "cash and reserves, cash and equivalents, cash and cash equivalents, cash on hand, vault cash, "
        "notes and coins, central bank reserves, reserve balances"
    ),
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
        "borrowings, borrowed funds, interbank borrowing, wholesale funding, debt issued, issued bond, "
        "issued bonds, bonds issued, subordinated debt, senior debt, fhlb advance, fhlb advances"
    ),
    "repo": words("repos, repurchase agreement, repurchase agreements"),
    "other_liability": words("other liabilities, accounts payable, payables"),
    "equity": words("capital, own funds, share capital, shareholders equity, shareholders' equity, retained earnings"),
    "credit_line": words(
        "credit lines, line of credit, credit facility, credit facilities, undrawn, undrawn commitment, "
        "undrawn commitments, loan commitment, loan commitments"
    ),
    "liquidity_line": words("liquidity lines, liquidity facility, liquidity facilities, backstop facility"),
    "swap_pay_fixed": words("pay fixed, pay fixed swap, payer swap, irs pay fixed"),
    "swap_receive_fixed": words("receive fixed, receive fixed swap, receiver swap, irs receive fixed"),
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
