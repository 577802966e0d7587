"""Makes an unknown name in a template an error. Django itself prints nothing for it, or takes it as false.

A name that may be absent on purpose is written `name|optional`. A lookup on None is allowed too.
Templates of Django's and other libraries rely on the silence, and keep it.
A `Text` that is shown without its values is an error too, as it would print "{name}".
"""

import re
from functools import cache
from importlib import metadata
from pathlib import Path

from django.contrib.auth import get_user_model
from django.template.base import Parser, TokenType, Variable, VariableDoesNotExist
from django.templatetags.i18n import BlockTranslateNode

from weighlab.text import Text

_PLACE = re.compile(r"\{[a-z_]+\}")
_LIBRARIES = Path(metadata.distribution("django").locate_file("")).resolve()


class UnknownName(BaseException):
    """Not an Exception: `{% if a == b %}` and `{% if not a %}` swallow those."""


class _StrictVariable(Variable):
    def __init__(self, name, origin, *, optional=False):
        super().__init__(name)
        self.origin, self.optional = origin, optional

    def _resolve_lookup(self, context):
        try:
            return super()._resolve_lookup(context)
        except VariableDoesNotExist as error:
            part, owner = error.params
            is_optional = self.optional and str(part) == self.lookups[-1]
            if not (is_optional or owner is None or _is_asked_of_a_visitor(part, owner)):
                _refuse(self.var, self.origin)
            raise


def _is_asked_of_a_visitor(part, owner):
    """`user.is_manager` is a known name, also before anyone has logged in."""
    return getattr(owner, "is_anonymous", False) is True and hasattr(get_user_model(), part)


def _refuse(name, origin):
    raise UnknownName(f"{origin.template_name or origin.name}: “{name}” is not known.") from None


def _is_ours(origin):
    return bool(origin) and not _is_a_librarys(origin.name)


@cache
def _is_a_librarys(file):
    return Path(file).resolve().is_relative_to(_LIBRARIES)


def _strict(value, origin, *, optional=False):
    if not (isinstance(value, Variable) and value.lookups):
        return value
    return _StrictVariable(f"_({value.var})" if value.translate else value.var, origin, optional=optional)


def install():
    compile_filter, render_translation = Parser.compile_filter, BlockTranslateNode.render
    into = Text.into

    def compile_strictly(parser, token):
        """Every tag compiles its expressions here, and so does `{{ }}`."""
        expression, origin = compile_filter(parser, token), parser.origin
        if _is_ours(origin):
            optional = bool(expression.filters) and expression.filters[0][0].__name__ == "optional"
            expression.var = _strict(expression.var, origin, optional=optional)
            for _filter, arguments in expression.filters:
                arguments[:] = [(is_name, _strict(value, origin)) for is_name, value in arguments]
        return expression

    def render_translation_strictly(node, context, nested=False):
        """`{% blocktranslate %}` looks its names up by itself."""
        if _is_ours(node.origin):
            for token in (*node.singular, *node.plural):
                name = token.contents
                is_given = name in context or name in node.extra_context or name == node.countervar
                if token.token_type == TokenType.VAR and not is_given:
                    _refuse(name, node.origin)
        return render_translation(node, context, nested)

    def into_strictly(text, language):
        if not text.values and (place := _PLACE.search(text.message)):
            raise UnknownName(f"“{text.message}” is shown with nothing for {place[0]}.")
        return into(text, language)

    Text.into = into_strictly
    Parser.compile_filter = compile_strictly
    BlockTranslateNode.render = render_translation_strictly
