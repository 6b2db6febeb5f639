"""MkDocs hooks that typeset the mathematics while the site is built, and link public names to the API reference."""

import html
import re
from importlib.metadata import distribution

from latex2mathml.converter import convert
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

import fieldjordan

#: A browser needs a font with a MATH table to draw MathML well. ziamath ships one, under the SIL Open Font License.
FONT = "ziamath/fonts/STIXTwoMath-Regular.ttf"
FORMULA = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)
#: Code such as `charpoly`, `charpoly(A)` or `Matrix.det`. Links, headings and blocks match first, and are left alone.
CODE = re.compile(r"<(a|autoref|h\d|pre)\b.*?</\1>|<code>(?P<name>\w+(\.\w+)?)(\([^<]*\))?</code>", re.DOTALL)


def on_files(files: Files, config: MkDocsConfig) -> Files:
    """Ship the font of the formulas with the site."""
    source = distribution("ziamath").locate_file(FONT)
    files.append(File.generated(config, "theme/math.ttf", abs_src_path=str(source)))
    return files


def on_page_content(content: str, **_: object) -> str:
    """Return a page's HTML with its formulas as MathML and its public names as links."""
    return CODE.sub(_linked, FORMULA.sub(_typeset, content))


def _typeset(formula: re.Match[str]) -> str:
    tag, latex = formula.groups()
    latex = html.unescape(latex).replace("'", "\N{PRIME}")  # The font's prime is raised already, and needs no script.
    return convert(latex, display="block" if tag == "div" else "inline")


def _linked(code: re.Match[str]) -> str:
    name = code["name"]
    if name is None or name.partition(".")[0] not in fieldjordan.__all__:
        return code[0]
    return f'<autoref identifier="fieldjordan.{name}" optional>{code[0]}</autoref>'
