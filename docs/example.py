"""Plans a made-up order of pumps with Relot, and prints what to buy."""

import json
import subprocess
from typing import TypedDict, cast


class Purchase(TypedDict):
    component: str
    supplier: str
    units: int


class Plan(TypedDict):
    purchases: list[Purchase]


class Answer(TypedDict):
    status: str
    objectives: dict[str, float]
    plan: Plan


def solve(scenario: dict[str, object]) -> Answer:
    command = ["relot", "solve", "-", "--json", "--minimize", "cost"]
    file = json.dumps(scenario).encode()
    run = subprocess.run(command, input=file, stdout=subprocess.PIPE, check=True)
    return cast(Answer, json.loads(run.stdout))


FIELDS = ("component", "supplier", "material", "unit_cost", "co2_kg", "max_units")
OFFERS = [
    ("Housing", "Alder", "new", 41, 12, None),
    ("Housing", "Yard", "recycled", 28, 3, 300),
    ("Seal", "Alder", "new", 1.2, 0.1, None),
]

answer = solve(
    {
        "format": 1,
        "demand": 500,
        "due_days": 30,
        "components": [
            {"name": "Housing", "bought_ready": True},
            {"name": "Seal", "per_product": 2, "bought_ready": True},
        ],
        "offers": [dict(zip(FIELDS, offer, strict=True)) for offer in OFFERS],
        "assemblers": [{"name": "Bench"}],
    }
)
totals = answer["objectives"]
print(f"{answer['status']}: ${totals['cost']:,.0f}, {totals['co2']:,.0f} kg CO2")
for lot in answer["plan"]["purchases"]:
    print(f"{lot['units']:>5} {lot['component']} from {lot['supplier']}")
