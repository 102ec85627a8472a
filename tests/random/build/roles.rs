//! Random grammars rich in unit and empty rules, in which each rule is silent, acts, or may fail.

use std::fmt::Write;

use precede_codegen::internal::Checked;
use precede_reference::Rng;
use precede_reference::canonical::Lr1;
use precede_reference::cfg::{Cfg, Rule};
use precede_reference::random::{Family, reduced};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Role {
    Silent,
    Acts,
    Fails,
}

/// Puts a new symbol, which derives the old one, in some places of a symbol. It may be empty too.
fn add_unit(cfg: &mut Cfg, rng: &mut Rng) {
    let old = rng.below(cfg.names.len());
    let is_quiet = cfg.names[old].starts_with('Q') || rng.percent(25);
    let new = cfg.symbol(&format!("{}{}", if is_quiet { 'Q' } else { 'N' }, cfg.names.len()));
    let places = cfg.rules.iter_mut().flat_map(|rule| &mut rule.rhs);
    places.filter(|symbol| **symbol == old && rng.percent(70)).for_each(|symbol| *symbol = new);
    cfg.rules.push(Rule { lhs: new, rhs: vec![old], prec: None });
    cfg.rules.extend(rng.percent(20).then_some(Rule { lhs: new, rhs: Vec::new(), prec: None }));
}

fn draw(rng: &mut Rng) -> Cfg {
    let family = rng.pick(&[Family::Empty, Family::Levels]);
    let mut cfg = reduced(rng, family);
    for name in cfg.names.iter_mut().skip(1).filter(|_| rng.percent(35)) {
        *name = name.replace('N', "Q");
    }
    (0..2 + rng.below(5)).for_each(|_| add_unit(&mut cfg, rng));
    Cfg::from_bnf(&cfg.to_bnf())
}

/// The positions of a rule's symbols that have a `Value`.
fn valued(cfg: &Cfg, rule: &Rule) -> Vec<usize> {
    (0..rule.rhs.len()).filter(|&at| cfg.names[rule.rhs[at]].starts_with('N')).collect()
}

fn role(cfg: &Cfg, rule: &Rule, rng: &mut Rng) -> Role {
    let can_be_silent = cfg.names[rule.lhs].starts_with('Q') || valued(cfg, rule).len() == 1;
    match rng.below(10) {
        0..7 if can_be_silent => Role::Silent,
        1 | 2 | 9 => Role::Fails,
        _ => Role::Acts,
    }
}

/// The levels and rules. Actions take the values and the token `a`. Every other silent rule has its action written.
fn rules(cfg: &Cfg, roles: &[Role], spans: bool, ty: &str) -> String {
    let spell = |name: &str| if name.starts_with(char::is_lowercase) { format!("{name:?}") } else { name.into() };
    let mut text = String::new();
    for (keyword, members) in &cfg.levels {
        writeln!(text, "{keyword} {};", members.iter().map(|name| spell(name)).collect::<Vec<_>>().join(" ")).unwrap();
    }
    for (symbol, numbers) in cfg.rules_by_symbol().iter().enumerate().filter(|(_, rules)| !rules.is_empty()) {
        let (name, has_value) = (&cfg.names[symbol], cfg.names[symbol].starts_with('N'));
        writeln!(text, "{} {name}: {} {{", if symbol == 0 { "pub" } else { "" }, if has_value { ty } else { "()" })
            .unwrap();
        for (number, rule) in numbers.iter().map(|&number| (number, &cfg.rules[number])) {
            let is_written = number % 2 == 0 || rule.rhs.len() != 1;
            let bound = match roles[number] {
                Role::Silent if has_value && is_written => valued(cfg, rule),
                Role::Silent => Vec::new(),
                _ => (0..rule.rhs.len()).filter(|&at| cfg.names[rule.rhs[at]].starts_with(['N', 'a'])).collect(),
            };
            text.extend(rule.prec.iter().map(|name| format!("#[prec({name})] ")));
            for (at, &symbol) in rule.rhs.iter().enumerate() {
                text.extend(bound.contains(&at).then(|| format!("x{at}:")));
                write!(text, "{} ", spell(&cfg.names[symbol])).unwrap();
            }
            let children: String = bound.iter().map(|at| format!("&x{at},")).collect();
            let arguments = format!("{number}, &[{children}], {}", if spans { "Some(span!())" } else { "None" });
            let call = if roles[number] == Role::Fails {
                format!("may_fail({arguments})?")
            } else {
                format!("act({arguments})")
            };
            match (roles[number], has_value) {
                (Role::Silent, _) if !is_written => writeln!(text, ","),
                (Role::Silent, true) => writeln!(text, "=> x{},", bound[0]),
                (Role::Silent, false) => writeln!(text, "=> (),"),
                (_, true) => writeln!(text, "=> {call}.into(),"),
                (_, false) => writeln!(text, "=> {{ {call}; }},"),
            }
            .unwrap();
        }
        text += "}\n";
    }
    text
}

/// `count` grammars, each for text with small values, for text with large ones, and for external tokens.
pub fn cases(mut rng: Rng, count: usize) -> String {
    let (mut grammars, mut cases) = (String::new(), Vec::new());
    while cases.len() < count {
        let (cfg, spans, index) = (draw(&mut rng), cases.len() % 3 > 0, cases.len());
        let roles: Vec<Role> = cfg.rules.iter().map(|rule| role(&cfg, rule, &mut rng)).collect();
        let token = |&symbol: &usize| format!("{0:?} => ('{0}', <&'input str>),", cfg.names[symbol]);
        let tokens =
            format!("extern token (char, &'input str) {{ {} }}", cfg.terminals().iter().map(token).collect::<String>());
        let source = |name: &str, input: &str, ty: &str| {
            format!(
                "#[allow(dead_code)] parser {name}{index}; error usize; {input}\n{}",
                rules(&cfg, &roles, spans, ty)
            )
        };
        let small = source("Small", "skip \" \";", "Value<0>");
        let is_fit = cfg.is_reduced() && cfg.is_rich() && Lr1::new(&cfg).is_some();
        let Some(encoded) = is_fit.then(|| Checked::new(small.parse().unwrap()).encoded).flatten() else { continue };
        let fused = encoded.reductions.iter().filter(|rules| rules.len() > 1).count();
        let skipped = encoded.skipped.iter().filter(|&&is_skipped| is_skipped).count();
        for source in [&small, &source("Large", "skip \" \";", "Value<99>"), &source("Tokens", &tokens, "Value<0>")] {
            writeln!(grammars, "precede::grammar! {{ {source} }}").unwrap();
        }
        let recover =
            if index % 3 == index / 3 % 3 { format!("recovering!(Small{index}, Tokens{index})") } else { "&[]".into() };
        cases.push(format!(
            "Case {{ bnf: {:?}, roles: &{roles:?}, spans: {spans}, fused: {fused}, skipped: {skipped}, \
             subjects: [of_text!(Small{index}), of_text!(Large{index}), of_tokens!(Tokens{index})], recover: {recover}, \
             tree: |text| Small{index}::n0().tree(text), partial: partial!(Small{index}, Tokens{index}) }},\n",
            cfg.to_bnf(),
        ));
    }
    format!("{grammars}pub static CASES: &[Case] = &[\n{}];\n", cases.concat())
}
