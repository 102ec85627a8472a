//! The Python example, by itself and against Python's `ast.parse`.

mod snippets;

use std::collections::HashSet;
use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};

use bumpalo::Bump;
use precede::ErrorKind;
use precede_examples::python::tree::{Block, Constant, ExprKind, PatternKind, Piece, Span, StmtKind};
use precede_examples::python::walk::{Node, nodes};
use precede_examples::python::{Builder, Python, decode, parse};
use precede_reference::Rng;

use self::snippets::{INVALID, VALID};

/// How often each file is cut short.
const CUTS: usize = 4;

fn check(source: &[u8]) -> Result<(), String> {
    let text = decode(source.to_vec())?;
    parse(&text, &Bump::new()).map(drop).map_err(|error| error.render(&text))
}

#[test]
fn snippets_are_accepted_and_refused() {
    let refused =
        VALID.iter().filter_map(|source| Some(format!("{}: {}", source.escape_ascii(), check(source).err()?)));
    let accepted =
        INVALID.iter().filter(|source| check(source).is_ok()).map(|source| source.escape_ascii().to_string());
    let wrong: Vec<String> = refused.chain(accepted).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

fn expression<'a>(text: &'a str, arena: &'a Bump) -> ExprKind<'a> {
    Python::expression().parse_with(text, &mut Builder::new(arena)).unwrap().kind
}

#[test]
fn literals_have_their_values() {
    let arena = Bump::new();
    for (text, value) in [
        ("0x_fF", Constant::Integer(255)),
        ("18_446_744_073_709_551_615", Constant::Integer(u64::MAX)),
        ("0x1_0000_0000_0000_0000", Constant::BigInteger("0x1_0000_0000_0000_0000")),
        ("1_0.e-1", Constant::Float(1.0)),
        (".5j", Constant::Imaginary(0.5)),
        (r"'\101\x42\u00e9\N{DIGIT ONE}\q' r'\n'", Constant::Str(r"ABé1\q\n")),
        ("'''a\r\nb\\\r\nc\r'''", Constant::Str("a\nbc\n")),
        (r"b'\xff\777\u' b'\0'", Constant::Bytes(b"\xff\xff\\u\0")),
    ] {
        assert_eq!(expression(text, &arena), ExprKind::Constant(value), "{text}");
    }
}

#[test]
fn the_fields_of_f_strings_know_their_place() {
    let text = r#"'a' f'{{{b = } {f"{c.d}":>{e}}'"#;
    let arena = Bump::new();
    let spelt = |node: Node<'_>| &text[node.span().start as usize..node.span().end as usize];
    let inner: Vec<&str> = nodes(parse(text, &arena).unwrap()).skip(2).map(spelt).collect();
    assert_eq!(inner, ["b", r#"f"{c.d}""#, "c.d", "c", "e"]);
    let ExprKind::FString([a, brace, source, Piece::Field { conversion, .. }, ..]) = expression(text, &arena) else {
        panic!()
    };
    assert_eq!(([*a, *brace, *source], *conversion), (["a", "{", "b = "].map(Piece::Text), Some('r')));
}

#[test]
fn errors_stand_at_the_phrase_that_is_wrong() {
    for (text, wrong, message) in [
        ("x = y, f() = 1", "y, f() =", "can be assigned to"),
        ("for a, 1 in b: pass", "1", "can be assigned to"),
        ("x = f(a=1, b) + 1", "(a=1, b)", "cannot follow a keyword"),
        ("x = 1 + 0777", "0777", "starts with 0o"),
        ("x = 'a' f'{b c}'", "f'{b c}'", "in an f-string: found"),
    ] {
        let error = parse(text, &Bump::new()).map(drop).unwrap_err();
        assert!(&text[error.span()] == wrong && error.message().contains(message), "{}", error.render(text));
    }
}

#[test]
fn deep_and_long_texts_need_no_stack() {
    let count =
        |text: String| parse(&text, &Bump::new()).map(|module| nodes(module).count()).map_err(|error| error.kind());
    assert_eq!(count(format!("{}a{} = 1", "[".repeat(9000), "]".repeat(9000))), Ok(9003));
    assert_eq!(count(format!("a{}", "+a".repeat(50_000))), Ok(100_002));
    assert_eq!(count(format!("if a: pass\n{}", "elif a: pass\n".repeat(2000))), Ok(6003));
    assert_eq!(count(format!("[{}]", "match, ".repeat(50_000))), Ok(50_002));
    for opener in ["(", "-", "lambda: ", "a if b else "] {
        assert_eq!(count(opener.repeat(20_000)), Err(ErrorKind::TooDeep), "{opener}");
    }
    let (sum, arena) = (format!("a{}", "+a".repeat(1000)), Bump::new());
    let bounded = Python::module().max_height(500).parse_with(&sum, &mut Builder::new(&arena));
    assert_eq!(bounded.map(drop).unwrap_err().kind(), ErrorKind::TooDeep);
}

/// The name of a node's class in `ast`.
fn class(node: Node<'_>) -> &'static str {
    match node {
        Node::Stmt(stmt) => match stmt.kind {
            StmtKind::Expr(_) => "Expr",
            StmtKind::Assign { .. } => "Assign",
            StmtKind::AugAssign { .. } => "AugAssign",
            StmtKind::AnnAssign { .. } => "AnnAssign",
            StmtKind::Delete(_) => "Delete",
            StmtKind::Pass => "Pass",
            StmtKind::Break => "Break",
            StmtKind::Continue => "Continue",
            StmtKind::Return(_) => "Return",
            StmtKind::Raise { .. } => "Raise",
            StmtKind::Assert { .. } => "Assert",
            StmtKind::Global(_) => "Global",
            StmtKind::Nonlocal(_) => "Nonlocal",
            StmtKind::Import(_) => "Import",
            StmtKind::ImportFrom(_) => "ImportFrom",
            StmtKind::If(_) => "If",
            StmtKind::While(_) => "While",
            StmtKind::For(it) => ["For", "AsyncFor"][usize::from(it.is_async)],
            StmtKind::With(it) => ["With", "AsyncWith"][usize::from(it.is_async)],
            StmtKind::Try(it) => ["Try", "TryStar"][usize::from(it.is_star)],
            StmtKind::Match { .. } => "Match",
            StmtKind::Function { function, .. } => ["FunctionDef", "AsyncFunctionDef"][usize::from(function.is_async)],
            StmtKind::Class { .. } => "ClassDef",
        },
        Node::Expr(expr) => match expr.kind {
            ExprKind::Name(_) => "Name",
            ExprKind::Constant(_) => "Constant",
            ExprKind::FString(_) => "JoinedStr",
            ExprKind::Tuple(_) => "Tuple",
            ExprKind::List(_) => "List",
            ExprKind::Set(_) => "Set",
            ExprKind::Dict(_) => "Dict",
            ExprKind::Generator(..) => "GeneratorExp",
            ExprKind::ListComp(..) => "ListComp",
            ExprKind::SetComp(..) => "SetComp",
            ExprKind::DictComp(..) => "DictComp",
            ExprKind::Attribute(..) => "Attribute",
            ExprKind::Subscript(..) => "Subscript",
            ExprKind::Slice { .. } => "Slice",
            ExprKind::Call(..) => "Call",
            ExprKind::Await(_) => "Await",
            ExprKind::Unary(..) => "UnaryOp",
            ExprKind::Binary(..) => "BinOp",
            ExprKind::Compare(..) => "Compare",
            ExprKind::And(_) | ExprKind::Or(_) => "BoolOp",
            ExprKind::If { .. } => "IfExp",
            ExprKind::Lambda(..) => "Lambda",
            ExprKind::Named { .. } => "NamedExpr",
            ExprKind::Starred(_) => "Starred",
            ExprKind::Yield(_) => "Yield",
            ExprKind::YieldFrom(_) => "YieldFrom",
        },
        Node::Pattern(pattern) => match pattern.kind {
            PatternKind::Wildcard | PatternKind::Capture(_) | PatternKind::As(..) => "MatchAs",
            PatternKind::Singleton(_) => "MatchSingleton",
            PatternKind::Value(_) => "MatchValue",
            PatternKind::Sequence(_) => "MatchSequence",
            PatternKind::Star(_) => "MatchStar",
            PatternKind::Mapping { .. } => "MatchMapping",
            PatternKind::Class { .. } => "MatchClass",
            PatternKind::Or(_) => "MatchOr",
        },
    }
}

/// The nodes as `oracle.py` writes them. Python 3.11 misplaces some inside f-strings, so those are left out.
fn described(text: &str, module: Block<'_>) -> Vec<String> {
    let breaks = text.match_indices(['\n', '\r']).filter(|&(at, _)| !text[at..].starts_with("\r\n"));
    let starts: Vec<u32> = [0].into_iter().chain(breaks.map(|(at, _)| at as u32 + 1)).collect();
    let place = |at| {
        let line = starts.partition_point(|&start| start <= at);
        format!("{line}:{}", at - starts[line - 1])
    };
    let (mut found, mut f_string_end) = (Vec::new(), 0);
    for node in nodes(module) {
        let (class, Span { start, end }) = (class(node), node.span());
        if start >= f_string_end {
            found.push(format!("{class}@{}-{}", place(start), place(end)));
            f_string_end = if class == "JoinedStr" { end } else { 0 };
        }
    }
    found
}

struct Sample<'a> {
    name: String,
    source: &'a [u8],
    compares_nodes: bool,
}

/// Asserts that Python agrees on each sample, and returns how many are valid.
fn compare(samples: &[Sample<'_>]) -> usize {
    let mut command = Command::new("/usr/bin/python3");
    command.args(["-I", "-c", include_str!("oracle.py")]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut python = command.spawn().unwrap();
    let mut requests = python.stdin.take().unwrap();
    for Sample { source, compares_nodes, .. } in samples {
        requests.write_all(&[format!("{} {compares_nodes}\n", source.len()).as_bytes(), source].concat()).unwrap();
    }
    drop(requests);
    let mut answers = BufReader::new(python.stdout.take().unwrap()).lines();
    let mut valid = 0;
    for &Sample { ref name, source, compares_nodes } in samples {
        let (ours, answer) = (check(source), answers.next().unwrap().unwrap());
        assert_eq!(ours.is_ok(), answer != "invalid", "{name}: {ours:?}");
        valid += usize::from(ours.is_ok());
        if ours.is_ok() && compares_nodes {
            let text = decode(source.to_vec()).unwrap();
            let ours = described(&text, parse(&text, &Bump::new()).unwrap());
            let theirs: Vec<&str> = answer.split(' ').skip(1).collect();
            assert_eq!(ours.len(), theirs.len(), "{name}");
            let (ours, theirs): (HashSet<&str>, HashSet<&str>) =
                (ours.iter().map(String::as_str).collect(), theirs.into_iter().collect());
            assert!(ours == theirs, "{name}: {:?} for {:?}", &ours - &theirs, &theirs - &ours);
        }
    }
    assert!(python.wait().unwrap().success());
    valid
}

#[test]
#[ignore = "needs Debian's python3, in version 3.11"]
fn python_agrees_on_the_snippets() {
    let sample =
        |&source: &&'static [u8]| Sample { name: source.escape_ascii().to_string(), source, compares_nodes: true };
    assert_eq!(compare(&VALID.iter().chain(INVALID).map(sample).collect::<Vec<_>>()), VALID.len());
}

#[test]
#[ignore = "needs Debian's python3, in version 3.11"]
fn python_agrees_on_its_standard_library_whole_and_cut_short() {
    let (mut pending, mut files) = (vec![PathBuf::from("/usr/lib/python3.11")], Vec::new());
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "py") {
            files.push((path.display().to_string(), std::fs::read_to_string(&path).unwrap()));
        }
    }
    files.sort();
    assert!(files.len() > 500);
    let (mut rng, mut samples) = (Rng(15), Vec::new());
    for (path, text) in &files {
        samples.push(Sample { name: path.clone(), source: text.as_bytes(), compares_nodes: true });
        for _ in 0..CUTS {
            let cut = text.floor_char_boundary(rng.below(text.len() + 1));
            samples.push(Sample {
                name: format!("{path} to byte {cut}"),
                source: &text.as_bytes()[..cut],
                compares_nodes: false,
            });
        }
    }
    let valid_cuts = compare(&samples) - files.len();
    assert!((files.len()..(CUTS - 1) * files.len()).contains(&valid_cuts), "{valid_cuts}");
}
