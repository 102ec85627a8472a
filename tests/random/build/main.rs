//! Draws random grammars until enough of each kind have no conflict, and writes them as `grammar!`.

mod context;
mod roles;

use std::fmt::Write;

use precede_codegen::internal::Checked;
use precede_grammar::analyse;
use precede_reference::Rng;
use precede_reference::canonical::Lr1;
use precede_reference::cfg::Cfg;
use precede_reference::random::{Family, reduced, with_shorthand};
use precede_reference::shorthand::{self, Twins};

/// The method that takes these rules, and whether its tests loop.
fn verdict(declarations: &str, rules: &str) -> Option<(&'static str, bool)> {
    // `Checked::new` would spend most of its time on advice for the grammars that are refused.
    let checked = Checked::read(format!("parser G; {declarations} {rules}").parse().unwrap());
    let model = Some(checked.model).filter(|_| checked.diagnostics.is_empty())?;
    let analysis = analyse(&model.grammar, model.header.method);
    Some((analysis.table.method().keyword(), analysis.plan?.loops()))
}

/// Another `PRECEDE_SEED` draws other grammars.
fn seeded(stream: u64) -> Rng {
    Rng(std::env::var("PRECEDE_SEED").map_or(0, |seed| seed.parse::<u64>().unwrap() << 32) + stream)
}

/// So many grammars under `PRECEDE_ALL`, and else half. Clippy would take minutes to lint more than a few.
fn some(count: usize) -> usize {
    let is_set = |name: &str| std::env::var_os(name).is_some();
    count.div_ceil(if is_set("CLIPPY_ARGS") {
        8
    } else if is_set("PRECEDE_ALL") {
        1
    } else {
        2
    })
}

/// Adds a token that can stand wherever another can. Such tokens share direct code.
fn add_twin(cfg: &mut Cfg, rng: &mut Rng) {
    let (original, twin) = (rng.pick(&cfg.terminals()), cfg.symbol("z"));
    for mut rule in cfg.rules.clone().into_iter().filter(|rule| rule.rhs.contains(&original)) {
        rule.rhs.iter_mut().filter(|symbol| **symbol == original).for_each(|symbol| *symbol = twin);
        cfg.rules.push(rule);
    }
}

fn action(spans: bool) -> impl Fn(usize, &[String]) -> Option<String> {
    move |rule, bindings| {
        let children: String = bindings.iter().map(|binding| format!("&{binding},")).collect();
        Some(format!("Node::new({rule}, &[{children}], {})", if spans { "Some(span!())" } else { "None" }))
    }
}

#[derive(Default)]
struct Output {
    grammars: String,
    cases: String,
    count: usize,
}

impl Output {
    fn spans(&self) -> bool {
        self.count.is_multiple_of(3)
    }

    fn rules(&self, cfg: &Cfg) -> String {
        let quiet = |symbol: usize| cfg.names[symbol].starts_with('Q');
        cfg.to_precede(
            |symbol| if quiet(symbol) { String::new() } else { format!(": Node<{}>", symbol % 2) },
            |rule, values| action(self.spans())(rule, values).filter(|_| !quiet(cfg.rules[rule].lhs)),
        )
    }

    /// Adds the grammar under each of the methods.
    fn add(&mut self, kind: &str, cfg: &Cfg, rules: &str, methods: &[&str]) {
        let mut parsers = String::new();
        for method in methods {
            let name = format!("G{}{}", self.count, method.to_uppercase());
            let declaration = if method.is_empty() { String::new() } else { format!("method {method};") };
            writeln!(self.grammars, "precede::grammar! {{ parser {name}; {declaration}\n{rules}}}").unwrap();
            let is_recovering = parsers.is_empty() && (self.count % 5 == 1 || kind == "levels" || kind == "delayed");
            write!(parsers, "subject!({name}{}),", if is_recovering { ", recovering" } else { "" }).unwrap();
        }
        writeln!(
            self.cases,
            "Case {{ kind: {kind:?}, bnf: {:?}, spans: {}, subjects: &[{parsers}] }},",
            cfg.to_bnf(),
            self.spans()
        )
        .unwrap();
        self.count += 1;
    }

    /// Draws grammars of a family until `count` have been added. `choose` names the methods for one, or passes it over.
    fn draw(
        &mut self,
        kind: &str,
        family: Family,
        count: usize,
        choose: impl Fn(&Cfg, &str) -> Option<Vec<&'static str>>,
    ) {
        let (mut rng, goal) = (seeded(self.count as u64), self.count + some(count));
        while self.count < goal {
            let mut cfg = reduced(&mut rng, family);
            for name in cfg.names.iter_mut().skip(1).filter(|_| rng.percent(20)) {
                *name = name.replace('N', "Q");
            }
            if rng.percent(50) {
                add_twin(&mut cfg, &mut rng);
            }
            let rules = self.rules(&cfg);
            if let Some(methods) = choose(&cfg, &rules).filter(|_| cfg.is_rich()) {
                self.add(kind, &cfg, &rules, &methods);
            }
        }
    }
}

/// Grammars that take any list of their tokens.
fn lexers(count: usize) -> String {
    let (mut rng, mut grammars, mut list) = (seeded(8), Vec::new(), String::new());
    while grammars.len() < count {
        let (patterns, ignore_case) = (precede_reference::patterns::patterns(&mut rng), rng.percent(25));
        let mut rules = String::from(if ignore_case { "ignore_case;" } else { "" });
        for (index, (pattern, literal)) in patterns.iter().enumerate() {
            let declaration = if index == 0 { "skip".into() } else { format!("token T{index} =") };
            writeln!(rules, "{declaration} {}\"{pattern}\";", if *literal { "" } else { "r" }).unwrap();
        }
        let alternatives: String =
            (1..patterns.len()).map(|index| format!("t:T{index} => ({index}, t.len()),")).collect();
        writeln!(rules, "pub All: Vec<(usize, usize)> {{ One* }} One: (usize, usize) {{ {alternatives} }}").unwrap();
        if verdict("", &rules).is_some() {
            let name = format!("L{}", grammars.len());
            writeln!(list, "Lexer {{ patterns: &{patterns:?}, ignore_case: {ignore_case}, lex: |text| {name}::all().parse(text) }},").unwrap();
            grammars.push(format!("precede::grammar! {{ parser {name}; {rules} }}\n"));
        }
    }
    format!("{}pub static LEXERS: &[Lexer] = &[\n{list}];\n", grammars.concat())
}

/// Grammars without a conflict whose shorthand is split, and the same written out.
fn twins(count: usize) -> String {
    let (mut rng, mut grammars, mut list) = (seeded(10), Vec::new(), String::new());
    while grammars.len() < count {
        let Some(Twins { short, full, cfg, widest }) = shorthand::twins(&mut rng, 36) else { continue };
        if widest > 16
            && short.matches(" I").count() + short.matches(":I").count() > 2
            && cfg.is_reduced()
            && verdict("", &cfg.to_precede(|_| String::new(), |_, _| None)).is_some()
        {
            let n = grammars.len();
            let parse = |name: &str| format!("|text, log| {name}{n}::n0().parse_with(text, log)");
            let tree = format!("[|text| Short{n}::n0().tree(text), |text| Full{n}::n0().tree(text)]");
            writeln!(
                list,
                "Twins {{ bnf: {:?}, parse: [{}, {}], tree: {tree} }},",
                cfg.to_bnf(),
                parse("Short"),
                parse("Full")
            )
            .unwrap();
            let grammar = |name: &str, rules: &str| {
                format!("precede::grammar! {{ #[allow(unused)] parser {name}{n}; {rules} }}\n")
            };
            grammars.push(grammar("Short", &short) + &grammar("Full", &full));
        }
    }
    format!("{}pub static TWINS: &[Twins] = &[\n{list}];\n", grammars.concat())
}

fn main() {
    println!("cargo::rerun-if-env-changed=PRECEDE_SEED\ncargo::rerun-if-env-changed=PRECEDE_ALL");
    let mut output = Output::default();
    let fits = |method: &str, rules: &str| verdict(&format!("method {method};"), rules).is_some();
    let all_that_fit =
        |rules: &str| ["operator", "simple", "mixed"].into_iter().filter(|method| fits(method, rules)).collect();
    output.draw("operator", Family::Operator, 15, |_, rules| fits("operator", rules).then(|| all_that_fit(rules)));
    output.draw("simple", Family::Solid, 15, |_, rules| {
        (fits("simple", rules) && !fits("operator", rules)).then(|| all_that_fit(rules))
    });
    output.draw("empty", Family::Empty, 200, |_, rules| verdict("", rules).map(|_| vec![""]));
    output.draw("loops", Family::Empty, 5, |_, rules| verdict("", rules).filter(|&(_, loops)| loops).map(|_| vec![""]));
    output.draw("levels", Family::Levels, 25, |cfg, rules| {
        let needs_levels = || Lr1::new(&Cfg { levels: Vec::new(), ..cfg.clone() }).is_none();
        verdict("", rules).filter(|_| needs_levels() && Lr1::new(cfg).is_some()).map(|_| vec![""])
    });
    // Operator grammars that are not LR(1), too rare to draw: their unit rules must wait for the handle.
    for bnf in [
        "N0 -> N1 a b | N2 a c\nN1 -> N3\nN2 -> N3\nN3 -> d | d N3",
        "N0 -> a N1 b N1 b c | a N2 b N1 b a | N0 c d\nN1 -> N4 | d d\nN2 -> N3\nN4 -> N3\nN3 -> e",
    ] {
        let cfg = Cfg::from_bnf(bnf);
        assert!(Lr1::new(&cfg).is_none());
        output.add("delayed", &cfg, &output.rules(&cfg), &["operator"]);
    }
    let (mut rng, goal) = (seeded(7), output.count + some(40));
    while output.count < goal {
        let (rules, cfg) = with_shorthand(&mut rng, action(output.spans()));
        if cfg.is_reduced()
            && cfg.names.iter().any(|name| name.starts_with('_'))
            && verdict("", &rules).is_some()
            && cfg.is_rich()
        {
            output.add("shorthand", &cfg, &rules, &[""]);
        }
    }
    let code = format!(
        "{}\npub static CASES: &[Case] = &[\n{}];\n{}",
        output.grammars,
        output.cases,
        lexers(some(50)) + &twins(some(8))
    );
    let files = [
        ("cases.rs", code),
        ("roles.rs", roles::cases(seeded(9), some(60))),
        ("context.rs", context::cases(seeded(11), some(60))),
    ];
    for (name, code) in files {
        std::fs::write(std::path::Path::new(&std::env::var_os("OUT_DIR").unwrap()).join(name), code).unwrap();
    }
}
