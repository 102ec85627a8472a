//! Random grammars in what LALRPOP's notation and ours have in common.

use precede_reference::Rng;

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    Lalrpop,
    Precede,
}

#[derive(Clone)]
enum Piece {
    Token(usize),
    Parameter(usize),
    Rule(usize, Vec<Piece>),
    Suffixed(Box<Piece>, char),
    Group(Vec<Piece>),
}

/// Each piece with whether it is bound.
type Alternative = Vec<(Piece, bool)>;

struct Rule {
    is_public: bool,
    is_inline: bool,
    has_value: bool,
    parameters: usize,
    alternatives: Vec<Alternative>,
}

pub struct Grammar(Vec<Rule>);

struct Maker<'a> {
    rng: &'a mut Rng,
    tokens: usize,
    rules: Vec<Rule>,
    /// The shorthand made so far of tokens alone. Both tools must see when it comes again.
    made: Vec<Piece>,
}

impl Grammar {
    pub fn random(rng: &mut Rng) -> Self {
        let (count, tokens) = (1 + rng.below(5), 3 + rng.below(14));
        let head = |index| {
            let is_plain = index == 0 || rng.percent(40);
            Rule {
                is_public: index == 0 || (is_plain && rng.percent(25)),
                is_inline: !is_plain && rng.percent(60),
                has_value: rng.percent(50),
                parameters: if is_plain { 0 } else { rng.below(3) },
                alternatives: Vec::new(),
            }
        };
        let rules = (0..count).map(head).collect();
        let mut maker = Maker { rng, tokens, rules, made: Vec::new() };
        for index in 0..count {
            maker.rules[index].alternatives = maker.alternatives(index);
        }
        Self(maker.rules)
    }

    /// Removes the rules that no `pub` rule leads to.
    pub fn remove_unused_rules(&mut self) {
        let mut used = vec![false; self.0.len()];
        let mut pending: Vec<usize> = (0..self.0.len()).filter(|&rule| self.0[rule].is_public).collect();
        while let Some(rule) = pending.pop() {
            if !std::mem::replace(&mut used[rule], true) {
                self.0[rule].alternatives.iter().flatten().for_each(|(piece, _)| piece.callees(&mut pending));
            }
        }
        self.0.iter_mut().zip(used).filter(|(_, used)| !used).for_each(|(rule, _)| rule.alternatives.clear());
    }

    pub fn spell(&self, notation: Notation) -> String {
        let is_lalrpop = notation == Notation::Lalrpop;
        let mut text = String::from(if is_lalrpop { "grammar;\n" } else { "parser G;\n" });
        for (index, rule) in self.0.iter().enumerate().filter(|(_, rule)| !rule.alternatives.is_empty()) {
            text += if rule.is_inline { "#[inline] " } else { "" };
            text += if rule.is_public { "pub " } else { "" };
            text += &Piece::Rule(index, (0..rule.parameters).map(Piece::Parameter).collect()).spell();
            text += if rule.has_value { ": u8" } else { ": ()" };
            text += if is_lalrpop { " = {\n" } else { " {\n" };
            for alternative in &rule.alternatives {
                text += "    ";
                for (at, (piece, is_bound)) in alternative.iter().enumerate() {
                    text += &match (is_bound, notation) {
                        (false, _) => format!("{} ", piece.spell()),
                        (true, Notation::Lalrpop) => format!("<x{at}:{}> ", piece.spell()),
                        (true, Notation::Precede) => format!("x{at}:{} ", piece.spell()),
                    };
                }
                text += if rule.has_value { "=> 0,\n" } else { "=> (),\n" };
            }
            text += if is_lalrpop { "};\n" } else { "}\n" };
        }
        text
    }
}

impl Piece {
    fn callees(&self, found: &mut Vec<usize>) {
        match self {
            Self::Token(_) | Self::Parameter(_) => {}
            Self::Rule(rule, arguments) => {
                found.push(*rule);
                arguments.iter().for_each(|argument| argument.callees(found));
            }
            Self::Suffixed(inner, _) => inner.callees(found),
            Self::Group(pieces) => pieces.iter().for_each(|piece| piece.callees(found)),
        }
    }

    fn spell(&self) -> String {
        let all = |pieces: &[Self], between: &str| pieces.iter().map(Self::spell).collect::<Vec<_>>().join(between);
        match self {
            Self::Token(token) => format!("\"{}\"", char::from(b'a' + *token as u8)),
            Self::Parameter(parameter) => format!("P{parameter}"),
            Self::Rule(rule, arguments) if arguments.is_empty() => format!("N{rule}"),
            Self::Rule(rule, arguments) => format!("N{rule}<{}>", all(arguments, ", ")),
            Self::Suffixed(inner, suffix) => format!("{}{suffix}", inner.spell()),
            Self::Group(pieces) => format!("({})", all(pieces, " ")),
        }
    }
}

impl Maker<'_> {
    fn token(&mut self) -> Piece {
        Piece::Token(self.rng.below(self.tokens))
    }

    /// Inline rules and those with parameters only name later ones of their kind, so that both tools can expand them.
    fn call(&mut self, from: usize, depth: usize) -> Piece {
        let is_expanded = |rule: &Rule| rule.is_inline || rule.parameters > 0;
        let may_call = |&to: &usize| to > from || !is_expanded(&self.rules[to]);
        let callees: Vec<usize> = (0..self.rules.len()).filter(may_call).collect();
        let callee =
            if from + 1 < self.rules.len() && self.rng.percent(60) { from + 1 } else { self.rng.pick(&callees) };
        Piece::Rule(callee, (0..self.rules[callee].parameters).map(|_| self.piece(from, depth)).collect())
    }

    fn piece(&mut self, rule: usize, depth: usize) -> Piece {
        let parameters = self.rules[rule].parameters;
        let piece = match self.rng.below(if depth == 0 { 4 } else { 12 }) {
            0 | 1 if parameters > 0 => return Piece::Parameter(self.rng.below(parameters)),
            0..=3 => return self.token(),
            4 if !self.made.is_empty() => return self.made[self.rng.below(self.made.len())].clone(),
            4..=6 => self.call(rule, depth - 1),
            7 => Piece::Group((0..1 + self.rng.below(3)).map(|_| self.piece(rule, depth - 1)).collect()),
            _ => match self.piece(rule, depth - 1) {
                // Any other two suffixes are ambiguous.
                list @ Piece::Suffixed(_, '+') => Piece::Suffixed(list.into(), '?'),
                suffixed @ Piece::Suffixed(..) => suffixed,
                inner => Piece::Suffixed(inner.into(), self.rng.pick(&['?', '?', '*', '+'])),
            },
        };
        // In another rule, a call could close a cycle of inline rules, and a parameter be unknown.
        self.made.extend((!piece.spell().contains(['N', 'P'])).then(|| piece.clone()));
        piece
    }

    /// Enough options for an alternative to be split.
    fn options(&mut self) -> Vec<Piece> {
        let first = self.rng.below(self.tokens);
        let options = (first..first + 5).map(|token| Piece::Suffixed(Piece::Token(token).into(), '?')).collect();
        if self.rng.percent(50) { vec![Piece::Group(options)] } else { options }
    }

    fn alternatives(&mut self, rule: usize) -> Vec<Alternative> {
        let mut all: Vec<Vec<Piece>> = Vec::new();
        for _ in 0..1 + self.rng.below(3) {
            // Alternatives that start alike are where reducing too early shows.
            let mut pieces = all.last().filter(|_| self.rng.percent(40)).cloned().unwrap_or_default();
            pieces.truncate(self.rng.below(3));
            if rule == 0 && all.is_empty() && self.rng.percent(20) {
                pieces.extend(self.options());
            }
            let length = if self.rng.percent(5) { 0 } else { 1 + self.rng.below(2) };
            pieces.extend((0..length).map(|_| self.piece(rule, 2)));
            pieces.extend((length > 0 && self.rng.percent(60)).then(|| self.token()));
            all.push(pieces);
        }
        // An argument that is dropped would make an unused rule that is hard to see.
        for parameter in (0..self.rules[rule].parameters).map(Piece::Parameter) {
            if !all.iter().flatten().any(|piece| piece.spell().contains(&parameter.spell())) {
                let at = self.rng.below(all.len());
                all[at].push(parameter);
            }
        }
        let bind = |pieces: Vec<Piece>| pieces.into_iter().map(|piece| (piece, self.rng.percent(50))).collect();
        all.into_iter().map(bind).collect()
    }
}
