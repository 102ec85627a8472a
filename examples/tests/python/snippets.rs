//! Texts at the edges of Python's syntax.

#[rustfmt::skip]
pub const VALID: &[&[u8]] = &[
    // Lines and indentation
    b"", b"\n\n", b"  # note", b"x;", b"x; y ; z;\n", b"if x: a; b;\nelse: c", b"if x:\r\n  a\r\n\r\nb",
    b"if x:\r  a\rb", b"if x:\n\ta\n # note\n\tb\n   ", b"if x:\n  if y:\n    a\nelif z:\n  b\nelif w: c\nelse:\n  d",
    b"\x0Cx\nif y:\n \x0C z", b"x = 1 + \\\n  2", b"if x: \\\n  a", b"x \\\r\n  .y", b"x = 1 \\\n\ny", b"x = 1 \\\n  ",
    b"x = [1, # \\\n2]", b"if x:\n  (a,\nb)\n  c", b"if x:\n  '''a\nb'''\n  c",
    // Soft keywords
    b"match = case = _ = 1", b"match(x)", b"match[x]: int", b"match -x", b"match *a, b", b"match: int = 1", b"match.x",
    b"match not in x", b"match (x)  # :", b"match [':']", b"match if x else lambda: 1", b"if match: match", b"case(x)",
    b"for match in match: case", b"class match: pass", b"x = {\nmatch (x):\n1}", b"matches = 1",
    b"match (x):\n case (y): pass", b"match [x]:\n case [y]: pass", b"match -x:  # note\n case -1: pass",
    b"match *a, b:\n case *c, d: pass", b"match not x:\n case _: pass", b"match (x, # )\n ')'):\n case (): pass",
    b"match \\\n x \\\n :\n case case: case\n case match if match: match\ncase", b"match x := y:\n case _: pass",
    b"match match:\n case case:\n  match case:\n   case _: pass\n  case = 1\n case 2: pass",
    // Patterns
    b"match x:\n case None | True | 'a' 'b' | b'c' | -1.5 | 2j | -1 - 2j | a.b.c as d: pass",
    b"match x:\n case {1: a, b.c: [*_], None: (d,), _.e: _, **f,} | {} | {**g}: pass",
    b"match x:\n case A() | a.B(1, c, d=2, e=(f),): pass",
    // Targets
    b"a = b.c = d[e] = (f) = (g, *h) = [i, [j]] = () = [] = k, = yield", b"*a = *b", b"f().x, (a + b)[0] = 1",
    b"(a) += 1", b"a.b @= *c, d", b"(a): int", b"a[0]: int = yield", b"del a, (b), [c, (d.e,)], (),",
    b"for *a, in *b, c: pass", b"[a async for a.b, (c, *d) in e if f if g for h in i]", b"(a := 1)",
    b"f(a := 1)[b := 2], {c := 3}",
    // Items of `with`
    b"with a as b, c as (d, e), f as *g: pass", b"with (a, b): pass", b"with (a,): pass", b"with ((a, b)): pass",
    b"with (): pass", b"with (a, b) as c: pass", b"with (a, b), c: pass", b"with (a).b: pass", b"with (a as b): pass",
    b"with (a, b as c, d,): pass", b"with (a as b,): pass", b"with (*a, b): pass", b"with (a := 1, b): pass",
    b"with ((a := 1), b as c): pass", b"with (yield): pass", b"async with (a for a in b): pass",
    // Definitions and calls
    b"def f(a, b=1, /, c=2, *d: *e, f, g: h = 3, i, **j: k,) -> l: pass", b"lambda a, /, *, b=lambda: 1, **c,: 0",
    b"@a.b(c)\n@d := e\nasync def f(): await g ** -h", b"@a\nclass B(c, *d, e=f, **g): pass", b"class A(): pass",
    b"f(a, *b or c, d=1, *e, **f, g=2,)", b"f(a for a in b)", b"f((a for a in b), c)",
    // Other statements and expressions
    b"import a.b as c, d", b"from ....a import (b as c, d,)", b"from . import *", b"global a, b; nonlocal c",
    b"raise; raise a from b; assert a, b; return *a, b", b"while a: break\nelse: continue", b"try: a\nfinally: b",
    b"try: a\nexcept B as c: d\nexcept: e\nelse: f\nfinally: g", b"try: a\nexcept* B: c\nexcept *(D, E) as f: g",
    b"a[:], a[::], a[1:2:3, ..., *b], a[*b], a[b,]", b"{**a, b: c}, {*a}, {a: b for c in d}, {a for b in c}",
    b"not a < b is not c not in d and e or f if g else h", b"-a ** ~b * c @ d // e % f << g & h ^ i | j",
    b"yield from a",
    // Numbers
    b"0, 00, 0_0, 1_000, 0x_fF, 0o17, 0B1, 1., .5, 09.5, 1_0.0_1e-1_0, 1E5, 09j, 1.e3J, 99999999999999999999",
    b"1if 1else 2", b"[0x1for a in b]", b"1or 1.and 1jin 1is 1not in a", b"00or 1", b"1..real, 1 .real",
    // Strings
    b"'' \"\" '''''' \"\"\"a\"b\"\"c\\\"\"\"\" 'a''b'", b"u'a' R'\\'' Rf'\\{a}' 'b'",
    b"b'\\xff\\777\\u12\\N' bR'\\x' Rb''",
    b"'\\q\\8\\x41\\u00e9\\ud800\\U0001F980\\N{DIGIT ONE}\\N{latin small letter a}'", b"'a\\\nb\\\r\nc'",
    b"a if'b'else'c'",
    b"f'{{{a}}} {b!r:>{c}.{d}} {e = } {f!=g} {\"}:\"} {h[1:2]} {(lambda: 1)} {*i,} {yield} {j:=5} \\N{DIGIT ONE}'",
    b"f'''{a\n + f\"{b}\"}'''", b"f'\\{a}'",
    // Encodings
    b"\xEF\xBB\xBFx", b"gr\xC3\xB6\xC3\x9Fe = 1", b"#!python\n# -*- coding: Latin_1 -*-\n'\xE9', x",
    b"\xEF\xBB\xBF# coding=utf-8\n", b"# coding: cp1252\nx",
    b"# coding: iso8859-15\nx", b"# coding: L9\nx", b"# coding: euc--jp-\nx", b"# coding: U8\n'\xC3\xA9'", b"# coding: l1\n'\xE9'",
    b"# coding: ANSI_X3.4-1968\nx", b"x\n# coding: none", b"\n\n# coding: none",
];

#[rustfmt::skip]
pub const INVALID: &[&[u8]] = &[
    // Lines and indentation
    b" x", b";", b"x;;", b"x; if y: z", b"if x:", b"if x:\ny", b"if x: if y: z", b"if x:\n    a\n  b", b"x\n  y",
    b"if x:\n\ta\n        b", b"x = 1 +\n2", b"x \\", b"x \\\n", b"x \\ \n+ 1", b"(x", b"x)", b"(x]", b"x\x0B",
    b"x ? y",
    // Soft keywords and patterns
    b"match x", b"match x:", b"match x: pass", b"match x:\n pass", b"match:\n case _: pass", b"case x: pass",
    b"match *x:\n case _: pass", b"x; match y:\n case _: pass", b"match x:\n case *a: pass",
    b"match x:\n case (*a): pass", b"match x:\n case a as _: pass", b"match x:\n case _.a: pass",
    b"match x:\n case _(): pass", b"match x:\n case {**_}: pass", b"match x:\n case {**a, 1: b}: pass",
    b"match x:\n case {a: b}: pass", b"match x:\n case A(b=1, c): pass", b"match x:\n case 1 + 2: pass",
    b"match x:\n case 1j + 2j: pass", b"match x:\n case +1: pass", b"match x:\n case a[0]: pass",
    b"match x:\n case ...: pass",
    // Targets
    b"1 = a", b"None = a", b"f() = a", b"a + b = c", b"a = 1 = b", b"[a, (b, 1)] = c", b"*1, a = b", b"(*a) = b",
    b"yield = a", b"a, b += c", b"[a] += b", b"*a += b", b"a, b: int", b"(a, b): int", b"a: int = b = c", b"del *a",
    b"del (a, *b)", b"del f()", b"del", b"for f() in a: pass", b"[a for 1 in b]", b"a := 1", b"(a.b := 1)",
    b"((a) := 1)",
    // Items of `with`
    b"with a as f(): pass", b"with a,: pass", b"with (a as b), c: pass", b"with (a as b) as c: pass",
    b"with (*a, b as c): pass", b"with (a := 1, b as c): pass", b"with (a as b,,): pass", b"with a := 1: pass",
    // Definitions and calls
    b"def f(a=1, b): pass", b"def f(a=1, /, b): pass", b"def f(/): pass", b"def f(a, /, /): pass",
    b"def f(*a, /): pass", b"def f(*): pass", b"def f(*, **a): pass", b"def f(*a, *b): pass", b"def f(**a, b): pass",
    b"def f(*a=1): pass", b"def f(a: *b): pass", b"def f(,): pass", b"lambda *: 1", b"lambda (a): 1", b"@a\nb",
    b"class A(b for b in c): pass", b"f(a=1, b)", b"f(**a, b)", b"f(**a, *b)", b"f(a.b=1)", b"f((a)=1)", b"f(True=1)",
    b"f(a for a in b, c)", b"f(a for a in b,)", b"f(,)",
    // Other statements and expressions
    b"import a.b as c.d", b"from a import b,", b"from a import (*)", b"from import a", b"import .a", b"print 'a'",
    b"try: a", b"try: a\nelse: b\nfinally: c", b"try: a\nexcept* B: c\nexcept D: e", b"try: a\nexcept*: b",
    b"try: a\nexcept B, C: d", b"async = 1", b"await await a", b"a[]", b"a[b := 1:2]", b"[*a for a in b]",
    b"{**a for a in b}", b"{a: b, c}", b"[*a or b]", b"a if b", b"a <> b", b"a + not b", b"a or lambda: b", b"f(yield)",
    b"type A = b",
    // Numbers
    b"0777", b"0_1", b"1_", b"1__0", b"1_.0", b"1._0", b"1e", b"0x", b"0b12", b"0o8", b"1L", b"1.real", b"0or 1",
    b"with 1as a: pass", b"raise 1.from a", b"[1jasync for a in b]",
    // Strings
    b"'a", b"'a\nb'", b"'''a'", b"\"\"\"a\"", b"''''a''''", b"r'\\'", b"ur'a'", b"bf'a'", b"'a' b'b'", b"b'a' f'b'",
    b"b'\xC3\xA9'", b"'\\x4'", b"b'\\x+4'", b"'\\u123'", b"'\\U00110000'", b"'\\N'", b"'\\N{}'", b"'\\N{NO SUCH NAME}'",
    b"f'{'", b"f'}'", b"f'{}'", b"f'{a'", b"f'{a b}'", b"f'{a!x}'", b"f'{a!r }'", b"f'{a#}'", b"f'{\"\\n\"}'",
    b"f'{*a}'", b"f'{a)(b}'", b"f'{a:{b:{c}}}'", b"f'{a['b']}'", b"f'{lambda: 1}'",
    // Encodings
    b"'\xE9'", b"'\0'", b"x\xEF\xBB\xBF", b"\xEF\xBB\xBF\xEF\xBB\xBFx", b"x\xC2\xA0= 1", b"\xE2\x82\xAC = 1",
    b"\xFF\xFEx\0", b"# coding: none", b"# coding: ascii\n'\xC3\xA9'",
    b"# coding: asciiz\nx", b"# coding: iso-8859-12\nx", b"# coding: cp1259\nx", b"# coding: koi8-x\nx", b"\xEF\xBB\xBF# coding: latin-1\n",
];
