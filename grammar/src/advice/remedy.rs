//! The changes that can remove a conflict: which to try, and what each makes of a grammar.

use super::Authorship;
use crate::causes::Site;
use crate::fix::lacking_levels;
use crate::order::CollectVec;
use crate::{Assoc, Fix, Grammar, Level, Rule, RuleId, Symbol, defects};

/// Inlining may add this many rules, of up to this length.
const MAX_NEW_RULES: usize = 2_000;
const MAX_LENGTH: usize = 200;

/// A change to a grammar. New levels go after the others, unless it is said otherwise.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remedy {
    /// Add a level.
    Levels {
        /// Its associativity.
        assoc: Assoc,
        /// Its members.
        tokens: Vec<Symbol>,
        /// Whether it goes before the others.
        first: bool,
    },
    /// Add a `right` level for each prefix operator, and `left` ones for the infix and the postfix operators.
    Operators(Vec<(Symbol, RuleId)>, Vec<Symbol>, Vec<Symbol>),
    /// Put the tokens on the level of this rule. If it has none, give it a `left` one.
    Juxtapose(RuleId, Vec<Symbol>),
    /// Give this token's level another associativity.
    Associate(Symbol, Assoc),
    /// Give the rules one level and the tokens another. To shift, these come first and the rules'
    /// is the looser; to reduce, the reverse.
    Label {
        /// One rule of each alternative.
        rules: Vec<RuleId>,
        /// Those that have no level yet.
        tokens: Vec<Symbol>,
        /// Whether the tokens win.
        shift: bool,
    },
    /// Inline the nonterminals, and add a `left` level for the tokens if there are any.
    Inline(Vec<Symbol>, Vec<Symbol>),
    /// Remove this rule.
    Remove(RuleId),
}

/// The remedies worth trying, the most natural first.
pub(super) fn candidates(grammar: &Grammar, fix: Fix, sites: &[Site], ambiguous: bool) -> Vec<Remedy> {
    let (site, lacking) = (&sites[0], lacking_levels(grammar, sites));
    let levels = |assoc: Assoc, first: bool| Remedy::Levels { assoc, tokens: lacking.clone(), first };
    let label = |shift: bool| {
        let mut rules: Vec<RuleId> = Vec::new();
        for site in sites.iter().filter(|site| grammar.rule_level(site.reduce).is_none()) {
            rules.extend((!rules.contains(&site.reduce)).then_some(site.reduce));
        }
        let tokens =
            grammar.set_of(sites.iter().map(|site| site.token).filter(|&token| grammar.level(token).is_none()));
        Remedy::Label { rules, tokens: tokens.iter().collect_vec(), shift }
    };
    let reduced: Vec<RuleId> = sites.iter().flat_map(|site| site.rivals.reduce.iter().copied()).collect_vec();
    let inline = Remedy::Inline(
        grammar.set_of(reduced.iter().map(|&rule| grammar.rule(rule).lhs)).iter().collect_vec(),
        Vec::new(),
    );
    let mut all = match fix {
        Fix::DeclareLevels(assoc, tokens) => vec![Remedy::Levels { assoc, tokens, first: false }],
        Fix::DeclareOperators { prefix, infix, postfix } => vec![Remedy::Operators(prefix, infix, postfix)],
        Fix::Juxtapose(rule, starts) => vec![Remedy::Juxtapose(rule, starts)],
        Fix::Associate(token) => [Assoc::Left, Assoc::Right].map(|assoc| Remedy::Associate(token, assoc)).into(),
        Fix::RuleLevel(..) => vec![label(true)],
        Fix::ExposeOperator(symbol) => vec![Remedy::Inline(vec![symbol], lacking.clone())],
        Fix::Terminate(_) | Fix::Inline(_) | Fix::Duplicate | Fix::Rewrite => Vec::new(),
    };
    let mut others: Vec<Remedy> = (!ambiguous).then_some(inline).into_iter().collect_vec();
    let removals = site.rivals.reduce.iter().rev().map(|&rule| Remedy::Remove(rule));
    if site.shifts(grammar) {
        // A keyword that may also be a name is best reserved.
        others.extend(removals.filter(|_| {
            !ambiguous && matches!(grammar.rule(site.reduce).rhs[..], [only] if grammar.is_terminal(only))
        }));
        others.extend([
            levels(Assoc::Right, false),
            label(true),
            levels(Assoc::Left, false),
            levels(Assoc::Left, true),
            label(false),
        ]);
    } else {
        others.extend(removals);
    }
    for remedy in others {
        all.extend((!all.contains(&remedy)).then_some(remedy));
    }
    all
}

pub(super) fn can_inline(grammar: &Grammar, authorship: &Authorship, symbol: Symbol) -> bool {
    authorship.rules.get(symbol.index()).is_some_and(Option::is_some)
        && !grammar.starts().contains(&symbol)
        && grammar.rules_of(symbol).iter().all(|&rule| !grammar.rule(rule).rhs.contains(&symbol))
}

/// A changed grammar. Its symbols have kept their ids.
pub(super) struct Edited {
    pub(super) grammar: Grammar,
    /// For each rule, the one that it was made from.
    pub(super) origins: Vec<RuleId>,
}

/// A level, with its tokens and with the rules whose alternatives are marked with it.
#[derive(Clone)]
struct Line {
    assoc: Assoc,
    tokens: Vec<Symbol>,
    rules: Vec<RuleId>,
    /// The level that it has been so far.
    old: Option<Level>,
}

impl Remedy {
    /// `None` if the user could not make this change. What cannot be inlined is dropped from the remedy.
    pub(super) fn apply(&mut self, grammar: &Grammar, authorship: &Authorship) -> Option<Edited> {
        let alternative = |rule: RuleId| *authorship.alternatives.get(rule.index())?;
        let mut rules: Vec<(RuleId, Rule)> = grammar.rules().map(|(id, rule)| (id, rule.clone())).collect_vec();
        match self {
            Self::Inline(symbols, _) => {
                symbols.retain(|&symbol| can_inline(grammar, authorship, symbol));
                let numbers: Vec<Option<usize>> =
                    symbols.iter().map(|symbol| authorship.rules[symbol.index()]).collect_vec();
                rules = inlined(grammar, &|symbol| numbers.contains(&authorship.rules[symbol.index()]))
                    .filter(|_| !symbols.is_empty())?;
            }
            Self::Remove(rule) => {
                let number = alternative(*rule)?;
                rules.retain(|&(id, _)| alternative(id) != Some(number));
                (rules.len() + 1 == grammar.rules().len()).then_some(())?;
            }
            Self::Label { rules, .. } => {
                let all = rules.clone();
                rules.retain(|&rule| all.iter().find(|&&first| alternative(first) == alternative(rule)) == Some(&rule));
            }
            _ => {}
        }
        let lines = self.lines(grammar)?;
        let mut edited = grammar.without_rules_or_levels();
        let (mut renumbered, mut marks) = (vec![Level::NONE; grammar.levels().len()], Vec::new());
        for line in &lines {
            let level = edited.add_level(line.assoc);
            line.old.into_iter().for_each(|old| renumbered[old.index()] = level);
            for &token in &line.tokens {
                (token != Symbol::END && edited.level(token).is_none()).then(|| edited.set_level(token, level))?;
            }
            for &rule in &line.rules {
                marks.push((
                    alternative(rule).filter(|_| grammar.rule(rule).prec.is_none_or(|level| level == Level::NONE))?,
                    level,
                ));
            }
        }
        for (origin, rule) in &rules {
            let mark = marks.iter().find(|&&(number, _)| alternative(*origin) == Some(number)).map(|&(_, level)| level);
            let old = rule.prec.map(|old| renumbered.get(old.index()).copied().unwrap_or(Level::NONE));
            edited.add_rule(rule.lhs, rule.rhs.clone(), mark.or(old));
        }
        let is_sound = !matches!(self, Self::Remove(_)) || defects(&edited).is_empty();
        is_sound.then(|| Edited { grammar: edited, origins: rules.into_iter().map(|(origin, _)| origin).collect_vec() })
    }

    /// All levels after the change. `None` if it would change nothing.
    fn lines(&self, grammar: &Grammar) -> Option<Vec<Line>> {
        let line = |assoc: Assoc, tokens: &[Symbol], rules: &[RuleId]| Line {
            assoc,
            tokens: tokens.to_vec(),
            rules: rules.to_vec(),
            old: None,
        };
        let old_line =
            |(index, &assoc): (usize, &Assoc)| Line { old: Some(Level::new(index)), ..line(assoc, &[], &[]) };
        let mut lines: Vec<Line> = grammar.levels().iter().enumerate().map(old_line).collect_vec();
        for token in grammar.terminals() {
            grammar.level(token).into_iter().for_each(|level| lines[level.index()].tokens.push(token));
        }
        let has_level = |rule: &RuleId| rule.index() < grammar.rules().len() && grammar.rule_level(*rule).is_some();
        match self {
            Self::Levels { tokens, .. } if tokens.is_empty() => return None,
            Self::Levels { assoc, tokens, first } => {
                lines.insert(if *first { 0 } else { lines.len() }, line(*assoc, tokens, &[]))
            }
            Self::Operators(prefix, infix, postfix) => {
                lines.extend(prefix.iter().map(|&(token, _)| line(Assoc::Right, &[token], &[])));
                lines.extend([infix, postfix].map(|tokens| line(Assoc::Left, tokens, &[])));
            }
            Self::Juxtapose(rule, starts) if has_level(rule) => {
                lines[grammar.rule_level(*rule)?.index()].tokens.extend(starts)
            }
            Self::Juxtapose(rule, starts) => lines.push(line(Assoc::Left, starts, &[*rule])),
            Self::Associate(token, assoc) => lines[grammar.level(*token)?.index()].assoc = *assoc,
            Self::Label { rules, .. } if rules.is_empty() => return None,
            Self::Label { rules, tokens, shift } => {
                let (label, tokens) = (line(Assoc::Precedence, &[], rules), line(Assoc::Precedence, tokens, &[]));
                lines =
                    if *shift { [vec![label, tokens], lines].concat() } else { [lines, vec![tokens, label]].concat() };
            }
            Self::Inline(_, tokens) => lines.push(line(Assoc::Left, tokens, &[])),
            Self::Remove(_) => {}
        }
        Some(lines)
    }
}

/// The rules with some nonterminals written out, unless that has no end in sight.
fn inlined(grammar: &Grammar, is_inline: &dyn Fn(Symbol) -> bool) -> Option<Vec<(RuleId, Rule)>> {
    let (mut rules, mut steps) = (Vec::new(), 0);
    for (id, rule) in grammar.rules().filter(|(_, rule)| !is_inline(rule.lhs)) {
        let mut pending = vec![rule.clone()];
        while let Some(rule) = pending.pop() {
            // From the right, since the last `#[prec]` counts.
            let Some(at) = rule.rhs.iter().rposition(|&symbol| is_inline(symbol)) else {
                rules.push((id, rule));
                continue;
            };
            for inner in grammar.rules_of(rule.rhs[at]).iter().rev().map(|&inner| grammar.rule(inner)) {
                let rhs = [&rule.rhs[..at], &inner.rhs, &rule.rhs[at + 1..]].concat();
                steps += 1;
                if steps > MAX_NEW_RULES || rhs.len() > MAX_LENGTH {
                    return None;
                }
                pending.push(Rule { lhs: rule.lhs, rhs, prec: rule.prec.or(inner.prec) });
            }
        }
    }
    Some(rules)
}
