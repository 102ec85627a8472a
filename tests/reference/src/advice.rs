//! Doing what the message about a conflict says, from its words alone.

use crate::cfg::{Cfg, Rule};

/// A grammar as the advice has changed it.
pub struct Followed {
    pub cfg: Cfg,
    /// The sentence that the message says is lost.
    pub lost: Option<Vec<usize>>,
    /// What kind of change it was.
    pub kind: &'static str,
}

fn quoted(text: &str) -> Vec<&str> {
    text.split('`').skip(1).step_by(2).collect()
}

fn words(text: &str) -> Vec<String> {
    text.trim_end_matches(';')
        .split(' ')
        .filter(|word| *word != "ε")
        .map(|word| word.trim_matches('"').into())
        .collect()
}

/// The two moves of a conflict and its token, which together tell it from any other.
pub fn identity(message: &str) -> Vec<&str> {
    let moves = message.lines().skip(1).take_while(|line| line.starts_with("  "));
    moves.chain([quoted(message)[1]]).collect()
}

/// `message` is about `cfg` as [`Cfg::to_precede`] writes it. `None` if it names no change.
pub fn follow(cfg: &Cfg, message: &str) -> Option<Followed> {
    let (help, note) =
        message.rsplit_once("\nhelp: ")?.1.split_once("\nnote: ").unwrap_or((message.rsplit_once("\nhelp: ")?.1, ""));
    let (mut cfg, parts) = (cfg.clone(), quoted(help));
    let symbols = |cfg: &Cfg, text: &str| -> Vec<usize> {
        words(text)
            .iter()
            .filter(|word| *word != "->")
            .map(|word| cfg.names.iter().position(|name| name == word).unwrap())
            .collect()
    };
    let lost = (!note.is_empty()).then(|| quoted(note).first().map_or(Vec::new(), |sentence| symbols(&cfg, sentence)));
    let is_shown = |cfg: &Cfg, rule: &Rule| {
        parts.iter().any(|part| part.contains(" -> ") && symbols(cfg, part) == [&[rule.lhs], &rule.rhs[..]].concat())
    };
    let shown: Vec<usize> = (0..cfg.rules.len()).filter(|&rule| is_shown(&cfg, &cfg.rules[rule])).collect();
    let level_of =
        |cfg: &Cfg, name: &String| cfg.levels.iter().position(|(_, members)| members.contains(name)).unwrap();
    let lines =
        parts.iter().filter(|part| part.ends_with(';')).map(|line| (words(line)[0].clone(), words(line)[1..].to_vec()));
    let lines: Vec<(String, Vec<String>)> = lines.collect();
    let kind = if let Some(label) = parts.iter().find_map(|part| part.strip_prefix("#[prec(")?.strip_suffix(")]")) {
        shown.iter().for_each(|&rule| cfg.rules[rule].prec = Some(label.into()));
        "mark"
    } else if parts.contains(&"#[inline]") {
        for name in parts.iter().take_while(|part| **part != "#[inline]") {
            let symbol = symbols(&cfg, name)[0];
            inline(&mut cfg, symbol);
        }
        "inline"
    } else if help.contains("remove the alternative") {
        // The start stays the first left side.
        let start = cfg.start();
        cfg.rules.remove(*shown.last().unwrap());
        cfg.rules.sort_by_key(|rule| rule.lhs != start);
        "remove"
    } else if help.contains("to its level") {
        let level = level_of(&cfg, cfg.rules[shown[0]].prec.as_ref().unwrap());
        cfg.levels[level].1.extend(words(parts[1]));
        "join"
    } else if help.contains("declare the level of") {
        let level = level_of(&cfg, &words(parts[0])[0]);
        cfg.levels[level].0 = parts[1].into();
        "associate"
    } else {
        (!lines.is_empty()).then_some("levels")?
    };
    let at = if help.contains("before the other levels") { 0 } else { cfg.levels.len() };
    cfg.levels.splice(at..at, lines);
    Some(Followed { cfg, lost, kind })
}

/// The symbol stays, with one rule that nothing uses, so that it does not turn into a terminal.
fn inline(cfg: &mut Cfg, symbol: usize) {
    let own: Vec<Rule> = cfg.rules.extract_if(.., |rule| rule.lhs == symbol).collect();
    while let Some(index) = cfg.rules.iter().position(|rule| rule.rhs.contains(&symbol)) {
        let Rule { lhs, rhs, prec } = cfg.rules[index].clone();
        let at = rhs.iter().rposition(|&other| other == symbol).unwrap();
        let with = |inner: &Rule| Rule {
            lhs,
            rhs: [&rhs[..at], &inner.rhs, &rhs[at + 1..]].concat(),
            prec: prec.clone().or(inner.prec.clone()),
        };
        cfg.rules.splice(index..=index, own.iter().map(with));
    }
    cfg.rules.push(Rule { lhs: symbol, rhs: Vec::new(), prec: None });
}
