"""The subcommands `order` and `classes`."""

import json
from argparse import Namespace
from itertools import islice
from typing import Any

import fieldjordan
from fieldjordan.cli.common import Answer, Commands, add_command, add_output, matrix_argument
from fieldjordan.core.errors import InputError, LimitError, quote
from fieldjordan.core.field import field_name
from fieldjordan.core.progress import Job, report
from fieldjordan.core.text.parser import integer_from_digits

#: The answer is built whole before it is printed, so `classes` lists no more than this.
MOST_CLASSES = 10**6

_FORMATS = ("text", "json")


def register(commands: Commands) -> None:
    """Add the subcommands."""
    order = add_command(
        commands,
        "order",
        "the least r with A^r = I",
        _order,
        example="fieldjordan order '[[0,1],[1,1]]' --field 'GF(7)'",
        formats=_FORMATS,
    )
    order.add_argument(
        "--eventual", action="store_true", help="the least t and r with A^(t+r) = A^t; A may be singular"
    )
    order.add_argument("--modulus", type=int, metavar="M", help="work modulo M, which need not be prime")
    order.add_argument("--primes", default="", metavar="P,Q,...", help="the primes of a number that would not factor")
    summary = "the similarity classes of the n by n matrices over a finite field"
    classes = commands.add_parser(
        "classes", help=summary, description=summary, epilog="example: fieldjordan classes 3 --field 'GF(2)'"
    )
    classes.add_argument("n", type=int, help="the size of the matrices")
    classes.add_argument("--field", required=True, help="such as 'GF(7)' or 'GF(2^8)'")
    classes.add_argument("--invertible", action="store_true", help="only the classes of GL(n, q)")
    classes.add_argument("--count", action="store_true", help="print only the number of classes")
    classes.add_argument("--limit", type=int, metavar="K", help="list only the first K classes")
    classes.add_argument("--format", choices=_FORMATS, default="text", help="by default, text")
    add_output(classes)
    classes.set_defaults(run=_classes)


def _json(value: Any) -> str:
    """Write JSON as `json.dumps` does, but with integers of any length."""
    from fieldjordan_domains.shared.text import integer_text

    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)}: {_json(part)}" for key, part in value.items()) + "}"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[" + ", ".join(map(_json, value)) + "]"
    return integer_text(value) if type(value) is int else json.dumps(value)


def _order(options: Namespace) -> Answer:
    from fieldjordan_domains.shared.text import integer_text

    a, primes = matrix_argument(options), []
    for word in options.primes.replace(",", " ").split():
        if not (word.isascii() and word.isdecimal()):
            raise InputError(f"--primes takes whole numbers separated by commas, not {quote(word)}")
        primes.append(integer_from_digits(word))
    values: dict[str, int | None]
    if options.eventual:
        found = fieldjordan.eventual_period(a, modulus=options.modulus, primes=primes)
        values = found._asdict() if found else {"transient": None, "period": None}
    else:
        values = {"order": fieldjordan.order(a, modulus=options.modulus, primes=primes)}
    if options.format == "json":
        return Answer(_json(values))
    texts = {name: integer_text(value) for name, value in values.items() if value is not None}
    return Answer(texts.get("order") or ", ".join(f"{name} {text}" for name, text in texts.items()) or "infinite")


def _classes(options: Namespace) -> Answer:
    from fieldjordan.forms.reports.summary import blocks_text
    from fieldjordan.io.arguments import natural, require_finite
    from fieldjordan_domains.shared.text import integer_text

    field, n = fieldjordan.parse_field(options.field), options.n
    q, count = require_finite(field, "classes"), fieldjordan.count_classes(field, n, invertible=options.invertible)
    head = {"field": field_name(field), "n": n, "invertible": options.invertible, "count": count}
    if options.count:
        return Answer(_json(head) if options.format == "json" else integer_text(count))
    listed = count if options.limit is None else min(count, natural(options.limit, "--limit"))
    if listed > MOST_CLASSES:
        raise LimitError(
            f"there are {quote(count)} classes, and the command lists {MOST_CLASSES} at most. Use --count or --limit"
        )
    rows = []
    with Job():
        for c in islice(fieldjordan.similarity_classes(field, n, invertible=options.invertible), listed):
            rows.append((c.size, c.blocks))
            report("Listing classes", len(rows), listed)
    if options.format == "json":
        classes = [{"size": size, "blocks": [[str(f), e] for f, e in blocks]} for size, blocks in rows]
        return Answer(_json({**head, "classes": classes}))
    table = [("size", "elementary divisors"), *((integer_text(size), blocks_text(blocks)) for size, blocks in rows)]
    width = max(len(size) for size, _ in table)
    space = f"{'GL' if options.invertible else 'M'}({n}, {integer_text(q)})"
    title = f"{space} has {integer_text(count)} similarity class{'' if count == 1 else 'es'}"
    title += f"; the first {listed}:" if listed < count else ""
    return Answer("\n".join([title, *(f"  {size.rjust(width)}  {blocks}" for size, blocks in table)]))
