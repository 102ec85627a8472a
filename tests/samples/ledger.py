import os
from decimal import Decimal

RATES = {
    "low": Decimal("0.07"),
    "full": Decimal("0.19"),
}


class Ledger:
    """Entries by account."""

    def __init__(self, name, entries=()):
        self.name = name
        self.entries = [e for e in entries if e.amount != 0]

    def total(self, rate="full"):
        result = 0
        for entry in self.entries:
            if entry.amount < 0:  # a refund
                result -= abs(entry.amount)
            elif entry.taxed:
                result += entry.amount * (1 + RATES[rate])
            else:
                continue
        return result


def load(path):
    try:
        with open(os.path.join(path,
                               "ledger.txt")) as file:
            return Ledger(path, file.readlines()[1:])
    except OSError as error:
        print("cannot read", path, error)
