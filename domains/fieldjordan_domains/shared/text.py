"""Our own notation, with integers of any length."""

import gmpy2

from fieldjordan.core.text.parser import Call, Node, Sum
from fieldjordan.core.text.printing import Printer
from fieldjordan_domains.shared.threads import Memo


def integer_text(k: int) -> str:
    """Write an int. `str` refuses more than 4300 digits, and takes quadratic time."""
    return str(k) if k.bit_length() < 2000 else gmpy2.mpz(k).digits()


class _Remembering(Printer):
    """Remembers the arguments of calls. Many entries share one root, and conjugate ones share their polynomial."""

    _texts = Memo[tuple[Node, str]](64)  # By the identity of a tree, which the memo keeps alive.

    def _call(self, call: Call) -> str:
        return f"{call.name}({', '.join(map(self._argument, call.arguments))})"

    def _argument(self, node: Node) -> str:
        if not isinstance(node, Sum):
            return self.text(node)
        return self._texts.get(id(node), lambda: (node, self.text(node)))[1]


text_of = _Remembering(integer_text).text
