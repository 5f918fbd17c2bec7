"""Names the states that an item can be in, and tells which loan codes give them by default."""

from pica3marc_mappings.shared.codes import loans

HIDDEN = "hidden"
LOST = "lost"
ON_ORDER = "on order"
BARRED = "barred"
BOUND_WITH = "bound with"
ONLINE = "online"
STATES = (HIDDEN, LOST, ON_ORDER, BARRED, BOUND_WITH, ONLINE)

BOUND_WITH_TEXT = "Bound with other titles"
"""Both systems get this as text. They can link such titles, but PICA does not say which the others are."""

STATE_BY_LOAN_CODE = {
    **dict.fromkeys(loans.LOST, LOST),
    **dict.fromkeys(loans.ON_ORDER, ON_ORDER),
    **dict.fromkeys(loans.BARRED, BARRED),
}
