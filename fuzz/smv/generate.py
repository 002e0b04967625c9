"""Small random SMV models. Some are ill-defined, on purpose."""

import random
from collections.abc import Callable
from dataclasses import dataclass, field

# For each kind of expression, the types that a variable of that kind may have.
TYPES = {
    "bool": ["boolean"],
    "int": ["0..2", "1..2", "-2..1", "{0, 2, 3}", "0..3"],
    "symbol": ["{red, green}", "{blue, green, red}"],
    "word": ["unsigned word[2]"],
    "signed": ["signed word[2]"],
}
KINDS = ["bool"] * 4 + ["int"] * 3 + ["symbol", "symbol", "word", "signed"]

# Each capital letter stands for an operand: B boolean, I integer, Y symbol, W word, S signed word,
# K one of the result's own kind, C one of any one kind, and Z a set of integers.
CHOICES = ["(B ? K : K)", "case B : K; B : K; 1=1 : K; esac"]
ON_WORDS = ["(K + K)", "(K - K)", "(K * K)", "(K & K)", "(K xor K)", "(!K)", "(-K)", "(K >> 1)"]
ON_WORDS += ["(K << toint(B))", "resize(extend(K, 1) * extend(K, 1), 2)", "max(K, K)"]
SAFE = {
    "bool": ["(!B)", "(B & B)", "(B | B)", "(B -> B)", "(B xor B)", "(B | B & B <-> B -> B)"]
    + ["(C = C)", "(C != C)", "(I < I)", "(I >= I)", "(W <= W)", "(S > S)", "(I in Z)", "bool(I)"],
    "int": ["(I + I)", "(I - I)", "(I * I)", "(-(I))", "(I / 2)", "(I mod 3)", "abs(I)"]
    + ["min(I, I)", "count(B, B)", "toint(W)", "toint(S)", "(I / -2)"],
    "symbol": [],
    "word": [*ON_WORDS, "unsigned(S)", "(W[0:0] :: word1(B))"],
    "signed": [*ON_WORDS, "signed(W)"],
}
RISKY = {
    "bool": ["case B : B; B : B; esac", "pair[I]"],
    "int": ["(I / I)", "(I mod I)"],
    "symbol": ["case B : Y; B : Y; esac"],
    "word": ["(W / W)", "(W << W)"],
    "signed": ["(S mod S)", "(S / S)"],
}
CONSTANTS = {
    "bool": ["TRUE", "FALSE"],
    "int": ["0", "1", "2", "-1"],
    "symbol": ["red", "green"],
    "word": ["0ud2_1", "0ub2_10", "0ud2_3"],
    "signed": ["0sd2_1", "0sb2_10", "-0sd2_1"],
}
LOGICAL = ["(!(@))", "(@ & @)", "(@ | @)", "(@ -> @)", "(@ <-> @)"]
LTL = [f"({own} @)" for own in ["X", "F", "G", "Y", "Z", "O", "H", "G F"]]
LTL += [f"({own} [1,2] @)" for own in "FGOH"]
LTL += [f"(@ {own} @)" for own in ["U", "V", "S", "T", "U [1,2]", "S [1,2]"]]
CTL = [f"({path}{own} @)" for path in "EA" for own in ["X", "F", "G", "BF 1..2", "BG 1..2"]]
CTL += [f"{path} [ @ {own} @ ]" for path in "EA" for own in ["U", "BU 1..2"]]


@dataclass
class Scope:
    """The names that an expression may use, each with its kind."""

    rng: random.Random
    names: list[tuple[str, str]] = field(default_factory=list)
    risk: float = 0.0

    def plus(self, more: list[tuple[str, str]]) -> "Scope":
        return Scope(self.rng, self.names + more, self.risk)

    def expression(self, kind: str, depth: int = 2) -> str:
        rng = self.rng
        names = [name for name, own in self.names if own == kind]
        if depth == 0 or rng.random() < 0.25:
            if names and rng.random() < 0.8:
                return rng.choice(names)
            if kind != "bool" or not self.names:
                return rng.choice(CONSTANTS[kind])
            name, own = rng.choice(self.names)
            return f"({name} {rng.choice(['=', '!='])} {rng.choice(CONSTANTS[own])})"
        pattern = rng.choice(RISKY[kind] if rng.random() < self.risk else SAFE[kind] + CHOICES)
        common = rng.choice([own for _, own in self.names] or ["int"])
        kinds = {"B": "bool", "I": "int", "Y": "symbol", "W": "word", "S": "signed"}
        kinds |= {"K": kind, "C": common}

        def fill(letter: str) -> str:
            if letter == "Z":
                return rng.choice(["0..1", f"{{1, {self.expression('int', 0)}}}"])
            return self.expression(kinds[letter], depth - 1) if letter in kinds else letter

        return "".join(map(fill, pattern))

    def value(self, kind: str, declared: str) -> str:
        """The right side of an assignment, which seldom leaves the type."""

        def one() -> str:
            own = self.expression(kind)
            if kind != "int" or self.rng.random() < 3 * self.risk:
                return own
            return f"({own} in {declared} ? {own} : {1 if '..' in declared else 2})"

        if kind in ("word", "signed") or self.rng.random() < 0.6:
            return one()
        whole = "{TRUE, FALSE}" if kind == "bool" else declared
        options = self.rng.choice([whole, f"{{{one()}, {one()}}}"])
        return f"case {self.expression('bool', 1)} : {options}; TRUE : {one()}; esac"

    def temporal(self, operators: list[str], depth: int) -> str:
        if depth == 0:
            return self.expression("bool", 1)
        first, *rest = self.rng.choice(operators + LOGICAL).split("@")
        inner = (self.temporal(operators, self.rng.randrange(depth)) + own for own in rest)
        return first + "".join(inner)


def model(seed: int) -> str:
    """A model whose specifications stand in the order in which NuSMV numbers them."""
    rng = random.Random(seed)
    kinds = rng.choices(KINDS, k=rng.randint(1, 3))
    variables = [(f"v{at}", kind, rng.choice(TYPES[kind])) for at, kind in enumerate(kinds)]
    names = [(name, kind) for name, kind, _ in variables]
    state = Scope(rng, names, rng.choice([0, 0, 0.1]))
    lines = ["MODULE main", "CONSTANTS red, green;", "DEFINE pair := [TRUE, FALSE];"]
    inputs = [("i", rng.choice(["bool", "int"]))] if rng.random() < 0.4 else []
    lines += [f"IVAR i : {TYPES[kind][0]};" for _, kind in inputs]
    has_process = rng.random() < 0.3
    process = [f"MODULE worker({', '.join(name for name, _ in names)}, pair)"]
    for at, (name, kind, declared) in enumerate(variables):
        earlier = Scope(rng, names[:at], state.risk)
        step = state.plus(inputs + [(f"next({own})", kind) for own, kind in names[:at]])
        mode = rng.choice(["next"] * 6 + ["free", "free", "always", "frozen"])
        lines.append(f"{'FROZENVAR' if mode == 'frozen' else 'VAR'} {name} : {declared};")
        if mode == "always":
            lines.append(f"ASSIGN {name} := {earlier.value(kind, declared)};")
        elif rng.random() < 0.7:
            lines.append(f"ASSIGN init({name}) := {earlier.value(kind, declared)};")
        if mode == "next":
            lines.append(f"ASSIGN next({name}) := {step.value(kind, declared)};")
        if mode in ("next", "free") and rng.random() < 0.6:
            process.append(f"ASSIGN next({name}) := {state.value(kind, declared)};")
    if has_process:
        lines.append(f"VAR p : process {process[0].removeprefix('MODULE ')};")
        inputs += [("p.running", "bool"), ("running", "bool")]
    kind = rng.choice(kinds)
    lines.append(f"DEFINE d := {state.expression(kind)};")
    state = state.plus([("d", kind)])
    cycle = state.plus(inputs)
    step = cycle.plus([(f"next({name})", kind) for name, kind in names])
    sections: list[tuple[float, Callable[[], str]]] = [
        (0.2, lambda: f"INIT {state.expression('bool')}"),
        (0.2, lambda: f"INVAR {state.expression('bool')}"),
        (0.4, lambda: f"TRANS {step.expression('bool')}"),
        (0.3, lambda: f"FAIRNESS {cycle.expression('bool', 1)}"),
        # With inputs, NuSMV misses counterexamples under compassion.
        (
            0 if inputs else 0.2,
            lambda: f"COMPASSION ({state.expression('bool')}, {state.expression('bool')})",
        ),
    ]
    lines += [section() for chance, section in sections if rng.random() < chance]
    # In a temporal formula, NuSMV's guards differ from logic to logic.
    calm_state, calm_step = Scope(rng, state.names), Scope(rng, step.names)
    lines += [f"SPEC {calm_state.temporal(CTL, 3)}" for _ in range(3)]
    lines += [f"LTLSPEC {calm_step.temporal(LTL, 2)}" for _ in range(2)]
    lines += [f"INVARSPEC {scope.expression('bool')}" for scope in (state, step)]
    return "\n".join(lines + (process if has_process else [])) + "\n"
