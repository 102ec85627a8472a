//! Random grammars whose tokens overlap, and are contextual, verbatim or guarded.

use std::fmt::Write;

use precede_codegen::internal::Checked;
use precede_reference::Rng;
use precede_reference::canonical::Lr1;
use precede_reference::cfg::Cfg;
use precede_reference::context::{Lexicon, PATTERNS};
use precede_reference::random::{Family, reduced};

/// The rules, with the tokens that were read as the value.
fn rules(cfg: &Cfg) -> String {
    let mut text = String::new();
    for (keyword, members) in &cfg.levels {
        writeln!(text, "#[allow(dead_code)] {keyword} {};", members.join(" ")).unwrap();
    }
    for (symbol, numbers) in cfg.rules_by_symbol().iter().enumerate().filter(|(_, numbers)| !numbers.is_empty()) {
        writeln!(text, "{}{}: Tokens {{", if symbol == cfg.start() { "pub " } else { "" }, cfg.names[symbol]).unwrap();
        for rule in numbers.iter().map(|&number| &cfg.rules[number]) {
            let (mut items, mut values) = (String::new(), String::new());
            for (at, &symbol) in rule.rhs.iter().enumerate() {
                write!(items, "x{at}:{} ", cfg.names[symbol]).unwrap();
                let token = format!("vec![({symbol}, span!(x{at}))],");
                values += &if cfg.is_terminal(symbol) { token } else { format!("x{at},") };
            }
            let prec = rule.prec.as_ref().map_or(String::new(), |label| format!("#[prec({label})]"));
            let is_silent = matches!(rule.rhs[..], [only] if !cfg.is_terminal(only));
            let body = if is_silent { cfg.names[rule.rhs[0]].clone() } else { format!("{items}=> join([{values}])") };
            writeln!(text, "{prec} {body},").unwrap();
        }
        text += "}\n";
    }
    text
}

pub fn cases(mut rng: Rng, count: usize) -> String {
    let (mut grammars, mut list) = (Vec::new(), String::new());
    while grammars.len() < count {
        let family = [Family::Solid, Family::Empty, Family::Empty, Family::Levels][grammars.len() % 4];
        // Through its text, so that the test numbers the symbols alike.
        let cfg = Cfg::from_bnf(&reduced(&mut rng, family).to_bnf());
        let seed = rng.below(usize::MAX) as u64;
        let lexicon = Lexicon::random(&cfg, &mut Rng(seed));
        let text = format!("parser C{}; {}{}", grammars.len(), lexicon.declarations(&cfg), rules(&cfg));
        let is_unusual = lexicon.tokens.iter().any(|token| token.is_contextual && PATTERNS[token.pattern].is_regex);
        let is_wanted = cfg.is_rich() && (is_unusual || grammars.len() % 3 == 0) && Lr1::new(&cfg).is_some();
        if is_wanted && Checked::new(text.parse().unwrap()).encoded.is_some() {
            writeln!(list, "case!(C{}, {:?}, {seed}),", grammars.len(), cfg.to_bnf()).unwrap();
            grammars.push(format!("precede::grammar! {{ {text} }}\n"));
        }
    }
    format!("{}pub static CASES: &[Case] = &[\n{list}];\n", grammars.concat())
}
