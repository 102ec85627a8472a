//! Random grammars full of options, groups, parameters and inline rules, each beside the same
//! grammar written out in full. Both log their actions, and make a `String` of values and spans.

use std::fmt::Write;

use crate::Rng;
use crate::cfg::{Cfg, Rule};

pub struct Twins {
    /// What follows the `parser` line. The start is `N0`.
    pub short: String,
    /// The same written out. Its actions call `cover`.
    pub full: String,
    pub cfg: Cfg,
    /// The most rules that one alternative became.
    pub widest: usize,
}

/// The span of the symbols `from..to` of a rule, as the manual defines it, in a text with single blanks.
pub fn cover(
    whole: std::ops::Range<usize>,
    symbols: &[std::ops::Range<usize>],
    from: usize,
    to: usize,
) -> std::ops::Range<usize> {
    let before = if whole.is_empty() { whole.start } else { whole.start.saturating_sub(1) };
    let end = symbols[..to].last().map_or(before, |last| last.end);
    symbols[from..to].iter().find(|span| !span.is_empty()).map_or(end, |span| span.start)..end
}

#[derive(Clone)]
enum Piece {
    Symbol(String),
    Optional(Box<Piece>),
    Tuple(Vec<Piece>),
    Either(Vec<Piece>),
    /// An inline rule, by number, with the argument for its parameter if it has one.
    Inline(usize, Option<Box<Piece>>),
    Parameter,
}

#[derive(Clone)]
struct Alternative {
    number: usize,
    /// Each with whether it is bound.
    pieces: Vec<(Piece, bool)>,
    prec: Option<String>,
}

/// One way through some pieces.
#[derive(Clone, Default)]
struct Way {
    symbols: Vec<String>,
    statements: String,
    prec: Option<String>,
}

struct Maker<'a> {
    rng: &'a mut Rng,
    tokens: usize,
    /// Each with whether it has a parameter.
    inlines: Vec<(bool, Vec<Alternative>)>,
    alternatives: usize,
    has_levels: bool,
    variables: usize,
}

/// `None` if an alternative would become more than `limit` rules.
pub fn twins(rng: &mut Rng, limit: usize) -> Option<Twins> {
    let (tokens, has_levels) = (4 + rng.below(22), rng.percent(50));
    let mut maker = Maker { rng, tokens, inlines: Vec::new(), alternatives: 0, has_levels, variables: 0 };
    for _ in 0..3 {
        let generic = maker.rng.percent(40);
        let alternatives = (0..1 + maker.rng.below(2)).map(|_| maker.alternative(3, generic)).collect();
        maker.inlines.push((generic, alternatives));
    }
    let rules: Vec<Vec<Alternative>> = (0..2).map(|_| maker.rule()).collect();
    let (mut head, mut cfg) = (String::from("skip \" \"; state log: Vec<usize>;\n"), Cfg::default());
    head.extend((0..tokens).map(|token| format!("token t{token} = \"t{token}\";")));
    for level in 0..if has_levels { 3 } else { 0 } {
        let keyword = maker.rng.pick(&["left", "right", "right", "nonassoc"]);
        let members = (0..tokens).filter(|token| token % 3 == level && token % 7 != 6).map(|token| format!("t{token}"));
        let members: Vec<String> = members.chain([format!("P{level}")]).collect();
        writeln!(head, "{keyword} {};", members.join(" ")).unwrap();
        cfg.levels.push((keyword.into(), members));
    }
    let (mut short, mut full, mut widest) = (head.clone(), head, 0);
    for (index, (generic, alternatives)) in maker.inlines.iter().enumerate() {
        writeln!(
            short,
            "#[inline] I{index}{}: String {{ {} }}",
            if *generic { "<X>" } else { "" },
            spell(alternatives)
        )
        .unwrap();
    }
    for (index, alternatives) in rules.iter().enumerate() {
        let (opening, lhs) = (
            format!("{}N{index}: String {{\n", if index == 0 { "pub " } else { "" }),
            cfg.symbol(&format!("N{index}")),
        );
        writeln!(short, "{opening}{} }}", spell(alternatives)).unwrap();
        full += &opening;
        for alternative in alternatives {
            let ways = maker.apply(alternative, None, vec![Way::default()], "value", limit)?;
            widest = widest.max(ways.len());
            for Way { symbols, statements, prec } in ways {
                full.extend(prec.iter().map(|prec| format!("#[prec({prec})] ")));
                full.extend(symbols.iter().enumerate().map(|(at, symbol)| format!("x{at}:{symbol} ")));
                let spans: String = (0..symbols.len()).map(|at| format!("span!(x{at}),")).collect();
                writeln!(full, "=> {{ let spans = [{spans}]; {statements} value }},").unwrap();
                let rhs = symbols.iter().map(|name| cfg.symbol(name)).collect();
                cfg.rules.push(Rule { lhs, rhs, prec });
            }
        }
        full += "}\n";
    }
    Some(Twins { short, full, cfg, widest })
}

fn spell(alternatives: &[Alternative]) -> String {
    let mut text = String::new();
    for Alternative { number, pieces, prec } in alternatives {
        text.extend(prec.iter().map(|prec| format!("#[prec({prec})] ")));
        let mut values = String::new();
        for (at, (piece, bound)) in pieces.iter().enumerate() {
            text += &format!("{}{} ", if *bound { format!("x{at}:") } else { String::new() }, piece.spell());
            values.extend(bound.then(|| format!("x{at}, span!(x{at}),")));
        }
        writeln!(text, "=> {},", action(*number, &values, "span!()")).unwrap();
    }
    text
}

fn action(number: usize, values: &str, span: &str) -> String {
    let holes = "{:?} ".repeat(values.matches("span!").count() * 2);
    format!(
        "{{ log.push({number}); format!(\"<{number} {holes}{{:?}}>\", {values} {span}).replace(['\"', '\\\\'], \"\") }}"
    )
}

impl Piece {
    fn spell(&self) -> String {
        let all = |pieces: &[Self], between: &str| {
            format!("({})", pieces.iter().map(Self::spell).collect::<Vec<_>>().join(between))
        };
        match self {
            Self::Symbol(name) => name.clone(),
            Self::Optional(inner) => format!("{}?", inner.spell()),
            Self::Tuple(pieces) => all(pieces, " "),
            Self::Either(pieces) => all(pieces, " | "),
            Self::Inline(rule, argument) => {
                format!("I{rule}{}", argument.as_ref().map(|piece| format!("<{}>", piece.spell())).unwrap_or_default())
            }
            Self::Parameter => "X".into(),
        }
    }
}

impl Maker<'_> {
    fn token(&mut self) -> Piece {
        Piece::Symbol(format!("t{}", self.rng.below(self.tokens)))
    }

    fn piece(&mut self, depth: usize, generic: bool) -> Piece {
        match self.rng.below(if depth == 0 { 6 } else { 11 }) {
            0 if generic => Piece::Parameter,
            0 if self.rng.percent(40) => Piece::Symbol(format!("N{}", self.rng.below(2))),
            0..=2 => self.token(),
            3..=5 => Piece::Optional(Box::new(self.token())),
            6 => Piece::Either(vec![self.token(), self.token()]),
            7 => Piece::Tuple((0..2 + self.rng.below(4)).map(|_| self.piece(depth - 1, generic)).collect()),
            8 => Piece::Optional(Box::new(Piece::Tuple(vec![self.token(), self.piece(depth - 1, generic)]))),
            _ if self.inlines.is_empty() => self.token(),
            _ => {
                let rule = self.rng.below(self.inlines.len());
                Piece::Inline(rule, self.inlines[rule].0.then(|| Box::new(self.piece(depth - 1, generic))))
            }
        }
    }

    fn alternative(&mut self, length: usize, generic: bool) -> Alternative {
        self.alternatives += 1;
        let pieces = (0..1 + self.rng.below(length)).map(|_| (self.piece(1, generic), self.rng.percent(70))).collect();
        let prec = (self.has_levels && self.rng.percent(20)).then(|| format!("P{}", self.rng.below(3)));
        Alternative { number: self.alternatives, pieces, prec }
    }

    /// A long alternative, a rival that is one token of it and more, and at times an operator.
    fn rule(&mut self) -> Vec<Alternative> {
        let (mut long, mut rival) = (self.alternative(6, false), self.alternative(1, false));
        let (first, second) = (self.token(), self.token());
        rival.pieces = vec![(first, true), (second.clone(), false), (self.token(), true)];
        long.pieces.extend([(second, false), (self.token(), true)].into_iter().take(self.rng.below(3)));
        let mut alternatives = vec![long, rival];
        if self.has_levels && self.rng.percent(60) {
            let (operand, optional) = (Piece::Symbol("N0".into()), Piece::Optional(Box::new(self.token())));
            let mut operator = self.alternative(3, false);
            operator
                .pieces
                .splice(..0, [(operand.clone(), true), (Piece::Either(vec![self.token(), self.token()]), true)]);
            operator.pieces.extend([(optional, false), (operand, true)]);
            alternatives.push(operator);
        }
        alternatives
    }

    fn variable(&mut self) -> String {
        self.variables += 1;
        format!("v{}", self.variables)
    }

    /// Continues each way through an alternative, and leaves its value in `target`.
    fn apply(
        &mut self,
        alternative: &Alternative,
        argument: Option<&Piece>,
        ways: Vec<Way>,
        target: &str,
        limit: usize,
    ) -> Option<Vec<Way>> {
        let mark = |ways: &mut [Way], name: &str| {
            for way in ways {
                way.statements += &format!("let {name} = {};", way.symbols.len());
            }
        };
        let (mut ways, start, mut values) = (ways, self.variable(), String::new());
        mark(&mut ways, &start);
        let mut from = start.clone();
        for (piece, bound) in &alternative.pieces {
            let (value, to) = (self.variable(), self.variable());
            ways = self.through(&piece.given(argument), ways, &value, limit)?;
            mark(&mut ways, &to);
            values.extend(bound.then(|| format!("{value}, cover(span!(), &spans, {from}, {to}),")));
            from = to;
        }
        let action = action(alternative.number, &values, &format!("cover(span!(), &spans, {start}, {from})"));
        for way in &mut ways {
            way.statements += &format!("let {target} = {action};");
            way.prec = alternative.prec.clone().or(way.prec.take());
        }
        Some(ways)
    }

    fn through(&mut self, piece: &Piece, mut ways: Vec<Way>, target: &str, limit: usize) -> Option<Vec<Way>> {
        let set = |mut ways: Vec<Way>, value: &str| {
            ways.iter_mut().for_each(|way| way.statements += &format!("let {target} = {value};"));
            ways
        };
        let mut all = Vec::new();
        match piece {
            Piece::Symbol(name) => {
                for way in &mut ways {
                    way.statements += &format!("let {target} = x{};", way.symbols.len());
                    way.symbols.push(name.clone());
                }
                all = ways;
            }
            Piece::Optional(inner) => {
                all = set(ways.clone(), "None::<()>");
                all.extend(set(self.through(inner, ways, target, limit)?, &format!("Some({target})")));
            }
            Piece::Tuple(pieces) => {
                let names: Vec<String> = pieces.iter().map(|_| self.variable()).collect();
                for (piece, name) in pieces.iter().zip(&names) {
                    ways = self.through(piece, ways, name, limit)?;
                }
                all = set(ways, &format!("({})", names.join(",")));
            }
            Piece::Either(pieces) => {
                for piece in pieces {
                    all.extend(self.through(piece, ways.clone(), target, limit)?);
                }
            }
            Piece::Inline(rule, argument) => {
                for alternative in self.inlines[*rule].1.clone() {
                    all.extend(self.apply(&alternative, argument.as_deref(), ways.clone(), target, limit)?);
                }
            }
            Piece::Parameter => unreachable!("arguments have been put in"),
        }
        (all.len() <= limit).then_some(all)
    }
}

impl Piece {
    fn given(&self, argument: Option<&Self>) -> Self {
        let all = |pieces: &[Self]| pieces.iter().map(|piece| piece.given(argument)).collect();
        match self {
            Self::Symbol(_) => self.clone(),
            Self::Optional(inner) => Self::Optional(Box::new(inner.given(argument))),
            Self::Tuple(pieces) => Self::Tuple(all(pieces)),
            Self::Either(pieces) => Self::Either(all(pieces)),
            Self::Inline(rule, inner) => {
                Self::Inline(*rule, inner.as_ref().map(|inner| Box::new(inner.given(argument))))
            }
            Self::Parameter => argument.unwrap().clone(),
        }
    }
}
