"""Building the rules' bad and good examples, which are changes to a small sound policy."""


def block(heading: str, *lines: str) -> str:
    body = "\n".join(lines).replace("\n", "\n  ")
    return f"{heading} {{\n  {body}\n}}"


def in_unit(heading: str, *fields: str) -> str:
    return block("unit CT1", block(heading, *fields))


def adder(heading: str, *fields: str) -> str:
    return in_unit(heading, *fields, 'evidence: "Invoices"')


def fuel_cost(name: str, kind: str, amount: str) -> str:
    fields = (f"kind: {kind}", f"amount: {amount}", 'evidence: "Invoices"')
    return block("fuel gas", block(f"cost {name}", *fields))


def dual_fuel(heading: str, *fields: str) -> str:
    oil = block("fuel oil", "type: oil", "basis: replacement", "method contract { price: supply }")
    return f"{oil}\n{block('unit CT1', 'fuels: gas, oil', block(heading, *fields))}"


def posted(name: str, unit: str, covers: str) -> str:
    fields = ("kind: index", f"measured_in: {unit}", f"covers: {covers}", "posted day_after: 09:00")
    return block(f"source {name}", *fields) + "\n"
