use std::sync::atomic::{AtomicIsize, AtomicUsize, Ordering::Relaxed};

use precede::__private::parse_cut;
use precede::{ErrorKind, grammar};
use precede_examples::json::Json;
use precede_examples::lua::Lua;
use precede_reference::Rng;

use crate::examples::{JSON, LUA};

fn on_four_threads<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap().install(work)
}

/// The text, and copies of it with one character dropped or replaced.
fn damaged(text: &str, count: usize) -> Vec<String> {
    let (mut rng, chars) = (Rng(5), text.chars().map(|c| c as usize).collect::<Vec<_>>());
    let mutants =
        (0..count).map(|_| rng.mutate(&chars, &chars).into_iter().filter_map(|c| char::from_u32(c as u32)).collect());
    [text.to_owned()].into_iter().chain(mutants).collect()
}

macro_rules! assert_any_cut_is_harmless {
    ($parser:expr, $text:expr, $mutants:expr) => {
        for text in damaged($text, $mutants) {
            let wanted = $parser.parse(&text);
            let many = (3..40).map(|step| (0..text.len()).step_by(step).collect());
            for cuts in (0..=text.len()).map(|cut| vec![cut]).chain(many) {
                assert_eq!(parse_cut($parser, &text, &cuts, &mut || ()), wanted, "cut at {cuts:?} in {text}");
            }
        }
    };
}

#[test]
fn json_can_be_cut_at_any_byte() {
    assert_any_cut_is_harmless!(Json::value(), JSON, 30);
    assert_any_cut_is_harmless!(Json::value().max_depth(70), &("[1,".repeat(24) + "2" + &"]".repeat(24)), 3);
}

#[test]
fn lua_can_be_cut_at_any_byte() {
    assert_any_cut_is_harmless!(Lua::block(), LUA, 4);
}

#[test]
fn large_texts_give_the_same_results_on_a_pool() {
    let json = format!("[{}0]", format!("{JSON},").repeat(3000));
    let one_string = format!("[\"{}\", 1]", "[1,{\\\"a\\\":2}],".repeat(40_000));
    let lua = format!("do {LUA} end\n").repeat(600);
    on_four_threads(|| {
        for text in damaged(&json, 4).into_iter().chain([one_string, "[".repeat(1 << 20)]) {
            assert!(Json::value().parse_parallel(&text) == Json::value().parse(&text));
        }
        for text in damaged(&lua, 3) {
            assert!(Lua::block().parse_parallel(&text) == Lua::block().parse(&text));
        }
    });
}

#[test]
fn a_flat_list_is_built_by_the_workers() {
    static ITEMS: AtomicUsize = AtomicUsize::new(0);
    grammar! { parser G; pub S: Vec<usize> { "[" Item ** "," "]" } Item: usize { "x" => ITEMS.fetch_add(1, Relaxed) } }
    let (text, mut before_splicing) = (format!("[{}x]", "x,".repeat(9_999)), 0);
    let list =
        parse_cut(G::s(), &text, &[5000, 10_000, 15_000], &mut || before_splicing = ITEMS.load(Relaxed)).unwrap();
    assert!(list.len() == 10_000 && before_splicing > 9_990 && ITEMS.load(Relaxed) < 10_010);
}

#[test]
fn failures_and_panics_on_a_wrong_guess_do_not_show() {
    static ALIVE: AtomicIsize = AtomicIsize::new(0);
    struct Counted;
    impl Drop for Counted {
        fn drop(&mut self) {
            ALIVE.fetch_sub(1, Relaxed);
        }
    }
    grammar! {
        parser G; error &'static str; skip " "; token TEXT = r"'[^']*'";
        pub S: usize { all:Item* => all.len() }
        Item: Counted {
            (TEXT | "x") => { ALIVE.fetch_add(1, Relaxed); Counted }
            "(" Item "fail" ")" => Err("failed")?,
            "(" Item "panic" ")" => std::panic::resume_unwind(Box::new(())),
        }
    }
    let filler = "x ".repeat(20);
    let text = format!("x '{filler} (x fail) {filler} (x panic) {filler}' x x");
    for cut in 0..text.len() {
        assert_eq!(parse_cut(G::s(), &text, &[cut], &mut || ()), Ok(4));
        assert_eq!(
            parse_cut(G::s(), &text.replace('\'', " "), &[cut], &mut || ()).unwrap_err().kind(),
            ErrorKind::Action
        );
    }
    let text = format!("{}(x panic) x", "x ".repeat(100_000));
    assert!(on_four_threads(|| std::panic::catch_unwind(|| G::s().parse_parallel(&text))).is_err());
    assert_eq!(ALIVE.load(Relaxed), 0);
}

#[test]
fn an_opener_inside_a_string_is_not_followed_to_the_end() {
    static READ: AtomicUsize = AtomicUsize::new(0);
    fn closed(_: &str, rest: &str) -> Option<usize> {
        let end = rest.find("*)");
        READ.fetch_add(end.unwrap_or(rest.len()), Relaxed);
        Some(end? + 2)
    }
    grammar! {
        parser G; skip "(*" extend closed; skip " "; token S = r#""[^"]*""#;
        pub L: usize { all:("1" | S)* => all.len() }
    }
    let text = "\"(*\" 1 ".repeat(100_000);
    fn closed_at_last(opening: &str, rest: &str) -> Option<usize> {
        closed(opening, rest).or(Some(rest.len()))
    }
    grammar! {
        parser H; skip "(*" extend closed_at_last; skip " ";
        token S = r#""[^"]*""#;
        pub L: usize { all:("1" | S)* => all.len() }
    }
    let cuts: Vec<usize> = (1..7).map(|chunk| chunk * 100_000).collect();
    assert_eq!(parse_cut(G::l(), &text, &cuts, &mut || ()), Ok(200_000));
    assert_eq!(parse_cut(H::l(), &text, &cuts, &mut || ()), Ok(200_000));
    assert!((1..text.len()).contains(&READ.load(Relaxed)), "{READ:?}");
}

#[test]
fn a_worker_that_starts_in_an_inner_list_finds_the_outer_one() {
    static RECORDS: AtomicUsize = AtomicUsize::new(0);
    grammar! {
        parser G; skip " ";
        pub V: usize { "[" all:V ** "," "]" => all.len(), "{" ("k" ":" V) ** "," "}" => RECORDS.fetch_add(1, Relaxed), "1" => 0 }
    }
    let record = "{k: 1, k: 1, k: {k: 1, k: 1}, k: [1, 1], k: 1}, ";
    let text = format!("[{}1]", record.repeat(200));
    for first in (0..record.len()).step_by(5) {
        for second in 0..record.len() {
            let cuts = [record.len() + first, 3 * record.len() + second];
            assert_eq!(parse_cut(G::v(), &text, &cuts, &mut || RECORDS.store(0, Relaxed)), Ok(201));
            assert!(RECORDS.load(Relaxed) < 20, "the real parser has built {RECORDS:?} records after {cuts:?}");
        }
    }
}

/// A helper sees only so far. Each of these tokens would be another if the text ended there.
#[test]
fn a_token_that_a_helper_cannot_see_whole_is_left_to_the_real_parser() {
    fn to_last_mark(_: &str, rest: &str) -> Option<usize> {
        rest.rfind('!').map(|last| last + 1)
    }
    grammar! {
        parser G; skip " "; skip r"#[a ]*"; skip r"/\*[a ]*\*/"; token A = r"a+"; token B = r"b(a*\.)?";
        token TAIL = "?" extend to_last_mark;
        pub L: Vec<&'input str> { Any* }
        Any: &'input str { A, B, TAIL, s:"/" => s, s:"*" => s, s:"!" => s }
    }
    for len in [10, 16_000, 17_000, 65_400, 65_700, 100_000] {
        let (run, words) = ("a".repeat(len), "aaaaaaaaa ".repeat(len / 10));
        for long in [format!("#{words}"), format!("/*{words}*/"), format!("b{run}."), format!("?!{words}!"), run] {
            let text = format!("{0}{long}{0}", " * a".repeat(30));
            let wanted = G::l().parse(&text).unwrap();
            for end in [122, 125, 130] {
                assert!(parse_cut(G::l(), &text, &[4, end], &mut || ()).unwrap() == wanted, "{len}: {}", &long[..3]);
            }
        }
    }
}

#[test]
fn a_helper_reduces_nothing_for_a_token_that_it_cannot_see_whole() {
    grammar! {
        parser G; skip " "; token A = r"a+"; token B = r"a+b";
        pub S: u8 { "p" x:PX A => x, "p" y:PY B => y }
        PX: u8 { "q" X } PY: u8 { "q" Y } X: u8 { "x" => 1 } Y: u8 { "x" => 2 }
    }
    let text = format!("p q x {}b", "a".repeat(100_000));
    for cut in 0..6 {
        assert_eq!(parse_cut(G::s(), &text, &[cut, 7], &mut || ()), Ok(2));
    }
}

#[test]
fn a_busy_pool_is_not_waited_for() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    let (text, (release, released)) = (format!("[{}0]", "1,".repeat(200_000)), std::sync::mpsc::channel::<()>());
    let started = std::sync::Barrier::new(2);
    let (started, text) = (&started, &text);
    pool.scope(move |scope| {
        // It holds the other thread, and a scope's own thread would run the helpers' jobs while it waited.
        scope.spawn(move |_| {
            started.wait();
            released.recv().unwrap_err();
        });
        started.wait();
        assert!(Json::value().parse_parallel(text) == Json::value().parse(text));
        assert_eq!(rayon::yield_now(), Some(rayon::Yield::Executed), "no helper's job was left");
        drop(release);
    });
}

#[test]
fn a_wrong_guess_builds_no_tree_too_high_to_drop() {
    static HIGHEST: AtomicUsize = AtomicUsize::new(0);
    grammar! {
        parser G; token STRING = r#""[^"]*""#;
        pub File: usize { all:(E ";")* => all.len() }
        E: usize { e:E "!" => { HIGHEST.fetch_max(e + 1, Relaxed); e + 1 }, "(" E ")", ("1" | STRING) => 0 }
    }
    let text = format!("1;\"{}\";1;", format!("(1{});", "!".repeat(30_000)).repeat(3));
    assert_eq!(parse_cut(G::file(), &text, &[100], &mut || ()), Ok(3));
    assert!((1000..10_000).contains(&HIGHEST.load(Relaxed)), "{HIGHEST:?}");
}

/// The global pool starts once, so each case runs this test again in a process of its own.
#[test]
fn the_global_pool_has_large_stacks_and_its_absence_does_no_harm() {
    const NAME: &str = "parallel::the_global_pool_has_large_stacks_and_its_absence_does_no_harm";
    if std::env::var_os("IS_CHILD").is_none() {
        // No thread can have such a stack.
        for stack in [None, Some("900000000000000")] {
            let mut child = std::process::Command::new(std::env::current_exe().unwrap());
            child.args([NAME, "--exact", "--test-threads=1"]).env("IS_CHILD", "1").env_remove("RUST_MIN_STACK");
            let output = child.envs(stack.map(|stack| ("RUST_MIN_STACK", stack))).output().unwrap();
            assert!(String::from_utf8_lossy(&output.stdout).contains("ok. 1 passed"), "{output:?}");
        }
        return;
    }
    let text = format!("[{}1]", "[1, 2],".repeat(50_000));
    assert!((0..2).all(|_| Json::value().parse_parallel(&text) == Json::value().parse(&text)));
    if std::env::var_os("RUST_MIN_STACK").is_none() {
        rayon::broadcast(|_| _ = std::hint::black_box(&mut [0_u8; 3 << 20]));
    }
}
