//! Grammars that other macros write: each kind of fragment, in each place where it can stand.

use precede::grammar;

#[derive(Debug, PartialEq)]
struct Wrap<T> {
    inner: T,
}

fn constant<const N: i32>() -> i32 {
    N
}

/// Matches only if a fragment has stayed one token tree.
macro_rules! whole {
    ($one:tt) => {
        1
    };
    ($($several:tt)*) => {
        0
    };
}

/// Compares each action with the same tokens in a function: as they are, in brackets, and
/// beside a `span!()`, a `return` and a `?`, for which an action is rewritten.
macro_rules! same_as_plain {
    ($({ $($action:tt)* })*) => { $({
        #[allow(unused, clippy::all)]
        fn plain() -> i32 { $($action)* }
        grammar! {
            #[allow(unused)]
            parser G;
            pub S: i32 {
                "a" => $($action)*,
                "b" => [{ $($action)* }][0],
                "c" => { let _ = span!(); $($action)* }
                "d" => { if span!().is_empty() { return 0; } return $($action)*; }
                "e" => Ok::<_, std::convert::Infallible>($($action)*)?,
            }
        }
        for text in ["a", "b", "c", "d", "e"] {
            assert_eq!(G::s().parse(text), Ok(plain()), "{text}: {}", stringify!($($action)*));
        }
    })* };
}

#[test]
fn fragments_in_actions_mean_what_they_mean_in_a_function() {
    macro_rules! with {
        ($e:expr, $closure:expr, $braced:expr, $compare:expr, $l:literal, $t:ty, $object:ty, $p:pat, $q:pat_param, $path:path, $variant:path,
         $s:stmt, $b:block, $i:item, $m:meta, $v:vis, $a:lifetime, $name:ident, $none:vis $tt:ident, $paren:tt) => {
            same_as_plain! {
                { $e * 2 } { 10 - $e } { -$e } { $e.pow(2) } { $e as i32 } { ($e * 2) } { constant::<{ $e * 2 }>() }
                { $closure(4) } { 2 * $braced } { if $compare { 1 } else { 2 } } { i32::from(!$compare) }
                { $l.abs() } { 3 - $l } { match -5 { $l => 1, _ => 2 } }
                { <$t>::default().len() as i32 } { size_of::<&$object>() as i32 } { { let x: $t = vec![1]; x[0] } }
                { match 2 { n @ $p => n, _ => 0 } } { match &1 { &$p => 7, _ => 0 } } { match &4 { &$q => 7, _ => 0 } }
                { { let $path { inner } = Wrap { inner: 4 }; inner } } { $variant(5).unwrap_or(0) }
                { { $s; $name } } { $b } { if true $b else { 0 } } { (|| $b)() } { { $i helper() } }
                { { #[$m] let unused = 1; 2 } } { { $v struct Seen; $none struct Unseen; 3 } }
                { $a: loop { break $a 9 } } { $paren * 2 }
                { whole!($e) + whole!($l) + whole!($t) + whole!($p) + whole!($path) + whole!($s) + whole!($b) + whole!($i) }
                { whole!($m) + whole!($v) + whole!($a) + whole!($variant) + whole!($none) }
            }
        };
    }
    with!(
        1_i32 + 2, |x: i32| x + 1, { 4 }, Wrap { inner: 1 } == Wrap { inner: 2 }, -5i32, Vec<i32>, dyn Send + Sync, 1 | 2, 3..=5,
        Wrap<i32>, Option::Some, let made = 6, { 8 }, fn helper() -> i32 { 11 }, allow(unused_variables), pub(crate), 'out,
        made, nothing, (1 + 2)
    );
}

#[test]
fn a_fragment_that_is_rewritten_keeps_its_grouping() {
    macro_rules! doubled {
        ($n:ident, $($name:ident: $e:expr),*; $s:stmt; $b:block) => {
            grammar! {
                parser G; error std::num::ParseIntError; token N = r"[0-9]+";
                $(pub $name: usize { $n:N => $e * 2 })*
                pub Statement: usize { $n:N => { $s; if $n.len() > 1 $b else { 0 } } }
            }
        };
    }
    doubled!(
        n, Spanned: span!().end + span!(n).end, Failing: n.parse::<usize>()? + 1, Leaving: if n == "0" { return 9 } else { 1 } + 2;
        let _ = span!(); { return 5 }
    );
    assert_eq!([G::spanned().parse("10"), G::failing().parse("10")], [Ok(8), Ok(22)]);
    assert_eq!([G::leaving().parse("0"), G::leaving().parse("1"), G::statement().parse("10")], [Ok(9), Ok(6), Ok(5)]);
}

fn one_more(_: &str, _: &str) -> Option<usize> {
    Some(1)
}

#[test]
fn fragments_stand_in_declarations_and_rules() {
    macro_rules! language {
        ($(#[$m:meta])* $v:vis $parser:ident, $entry:vis $rule:ident, $method:ident, $error:path, $state:ident: $object:ty, $a:lifetime,
         $token:ident = $pattern:literal, $extend:path, $blank:expr, $operator:literal, $assoc:tt, $(#[$rule_meta:meta])*,
         $(#[$prec:meta])*, $binding:pat, $name:ident, $choice:pat, $list:ty, $option:expr, $doc:expr, $body:block) => {
            grammar! {
                $(#[$m])* $v parser $parser;
                method $method;
                error $error;
                state $state: $object;
                skip $blank;
                #[name($doc)] token $token = $pattern extend $extend;
                $assoc $operator;
                #[doc = $doc]
                $entry $rule: Vec<&$a str> {
                    $(#[$prec])* $binding:$rule $operator $option rest:$rule => { $name.extend(rest); $name }
                    $choice all:$list => { write!($state, "!")?; all }
                }
                Many<T>: Vec<T> { T+ }
                $(#[$rule_meta])* Word: &$a str { $token }
                Spare: Option<&$a Box<$object>> { "spare" => None }
                Plain $body
            }
        };
    }
    language!(
        /// Documented.
        #[allow(dead_code)] pub(crate) G, pub Sum, mixed, std::fmt::Error, log: dyn std::fmt::Write + Send, 'input,
        WORD = r"[a-z]", self::one_more, " ", "+", left, #[inline], #[prec("+")], mut all, all, "<" | ">", Many<Word>, "?"?,
        "a word", { "plain" }
    );
    let mut log = String::new();
    assert_eq!((G::sum().parse_with("< a1 b2 +? > c3", &mut log), &*log), (Ok(vec!["a1", "b2", "c3"]), "!!"));
    assert_eq!(G::sum().parse_with("<", &mut log).unwrap_err().expected().collect::<Vec<_>>(), ["a word"]);
}

#[test]
fn fragments_stand_among_external_tokens() {
    #[derive(Clone)]
    enum Token {
        Number(i64),
        Word(String),
        Mark(char),
    }
    macro_rules! tokens {
        ($ty:ty, $number:path, $payload:ty, $n:ident if $small:expr, $signs:pat, $dot:expr, $mark:literal, $text:literal) => {
            grammar! {
                parser G;
                extern token $ty {
                    SMALL => $number($n @ <$payload>) if !$small,
                    LARGE => $number(<$payload>),
                    LONG => Token::Word(ref word @ <String>) if word.len() > 3,
                    SIGN => $signs, DOT => $dot, $text => Token::Mark($mark),
                }
                pub S: (i64, i64, String) { a:SMALL SIGN b:LARGE DOT $text c:LONG => (a, b, c) }
            }
        };
    }
    tokens!(Token, Token::Number, i64, n if n > 9 || n < 0, Token::Mark('+') | Token::Mark('-'), Token::Mark('.'), '!', "!");
    let parse = |first: i64, word: &str| {
        let [minus, dot, bang] = ['-', '.', '!'].map(Token::Mark);
        let tokens = [Token::Number(first), minus, Token::Number(10), dot, bang, Token::Word(word.into())];
        G::s().parse_tokens(tokens.map(|token| (token, 0..1))).ok()
    };
    assert_eq!([parse(9, "long"), parse(-1, "long"), parse(9, "no")], [Some((9, 10, "long".into())), None, None]);
}

#[test]
fn a_macros_names_are_not_its_callers() {
    macro_rules! both {
        ($x:ident => $e:expr) => {
            grammar! {
                parser G; state a: u8;
                pub Both: String { a:"p" $x:"qq" => format!("{} {} {:?} {:?}", a, $e, span!(a), span!($x)) }
                pub State: String { $x:"r" => format!("{} {}", a, $e) }
                pub Theirs: &'input str { a:"s" $x:"t" => { let _ = a; $e } }
            }
        };
    }
    both!(a => a);
    assert_eq!(G::both().parse_with("pqq", &mut 7).unwrap(), "p qq 0..1 1..3");
    assert_eq!(
        (G::state().parse_with("r", &mut 7).unwrap(), G::theirs().parse_with("st", &mut 7)),
        ("7 r".into(), Ok("t"))
    );
}

#[test]
fn a_type_or_a_path_can_begin_a_longer_path() {
    macro_rules! defaults {
        ($t:ty, $p:path) => {
            grammar! { parser G; pub S: ($t, Vec<$p>) { "x" => ($t::default(), vec![$p::Less]) } }
        };
    }
    defaults!(std::string::String, std::cmp::Ordering);
    assert_eq!(G::s().parse("x"), Ok((String::new(), vec![std::cmp::Ordering::Less])));
}
