//! Advice that has been tried: each remedy is applied, and the grammar is analysed again.

mod loss;
mod remedy;

use self::loss::Samples;
pub use self::remedy::Remedy;
use self::remedy::{Edited, candidates};
use crate::causes::{Cause, MAX_EXAMPLES, Site, causes};
use crate::example::{Finder, Takers};
use crate::fix::fix;
use crate::moves::{Move, Moves, Rivals, by_level};
use crate::order::CollectVec;
use crate::{Assoc, Augmented, Grammar, Method, Order, RuleId, Symbol, Table};

/// How many items the analyses of changed grammars may make in all.
const MAX_ITEMS: usize = 2_000_000;
/// How many steps the searches for lost sentences may take: in all, and at most and at least for one remedy.
const MAX_STEPS: usize = 300_000;
const SEARCH_STEPS: std::ops::Range<usize> = 3_000..30_000;
/// How often inlining may be widened to the rules to which it moves a conflict.
const MAX_WIDENINGS: usize = 4;

/// What the user wrote, and so can change. Equal numbers change together.
pub struct Authorship {
    /// For each symbol, the number of its rule in the user's text, if it can be inlined.
    pub rules: Vec<Option<usize>>,
    /// For each plain rule, the number of its alternative, if it has one.
    pub alternatives: Vec<Option<usize>>,
}

/// What is known to help with one conflict.
#[derive(Default)]
pub struct Advice {
    /// A change after which the conflict is gone, and no new one has come.
    pub remedy: Option<Remedy>,
    /// A sentence that is then rejected. The search for one is bounded.
    pub loses: Option<Vec<Symbol>>,
    /// Whether the remedy makes the parser reduce, if it is one of levels.
    pub reduces: Option<bool>,
    /// Whether `right` would do as well as the remedy's `left`.
    pub either_way: bool,
    /// Whether the conflict's example has two trees.
    pub is_ambiguous: bool,
    /// Whether it is among the operators of one nonterminal.
    pub are_operators: bool,
    /// Whether the budget ran out before a remedy was found.
    pub untried: bool,
    /// Another conflict, whose remedy removes this one too.
    pub part_of: Option<usize>,
    /// For each reading of the example, the rules that take the token.
    pub takers: [Takers; 2],
}

/// A token, a reduction, and the other reduction unless the rival is a shift.
type Contest = (Symbol, RuleId, Option<RuleId>);

fn contests(token: Symbol, rivals: &Rivals, origin: &dyn Fn(RuleId) -> RuleId, found: &mut Vec<Contest>) {
    for (index, &rule) in rivals.reduce.iter().enumerate() {
        found.extend(rivals.shift.then(|| (token, origin(rule), None)));
        for &other in &rivals.reduce[..index] {
            found.push((token, origin(rule).min(origin(other)), Some(origin(rule).max(origin(other)))));
        }
    }
}

fn all_contests(moves: &Moves, origin: &dyn Fn(RuleId) -> RuleId) -> Vec<Contest> {
    let mut found = Vec::new();
    moves.conflicting_rivals().into_iter().for_each(|(token, rivals)| contests(token, rivals, origin, &mut found));
    found.order();
    found.dedup();
    found
}

struct Adviser<'a> {
    grammar: &'a Grammar,
    authorship: &'a Authorship,
    method: Option<Method>,
    moves: &'a Moves,
    finder: Finder<'a>,
    contests: Vec<Contest>,
    items: usize,
    steps: usize,
}

/// A remedy that removes a conflict.
struct Success {
    remedy: Remedy,
    moves: Moves,
    /// The conflicts that are left.
    contests: Vec<Contest>,
}

/// Advice for each conflict that [`analyse`](crate::analyse) finds under the mixed method, in its order.
/// With `method`, a remedy must also clear the conflict's cell in that method's table.
pub fn advise(grammar: &Grammar, method: Option<Method>, authorship: &Authorship) -> Vec<Advice> {
    let Some(moves) = Moves::new(Augmented::new(grammar)) else { return Vec::new() };
    let (finder, all) = (Finder::new(&moves), all_contests(&moves, &|rule| rule));
    let causes = causes(&moves, &finder);
    let mut adviser = Adviser { grammar, authorship, method, moves: &moves, finder, contests: all, items: 0, steps: 0 };
    let owned = |(_, sites): &(Cause, Vec<Site>)| {
        let mut own = Vec::new();
        sites.iter().for_each(|site| contests(site.token, &site.rivals, &|rule| rule, &mut own));
        own
    };
    let owned: Vec<Vec<Contest>> = causes.iter().map(owned).collect_vec();
    let mut all: Vec<Advice> = causes.iter().map(|_| Advice { untried: true, ..Advice::default() }).collect_vec();
    for (index, (cause, sites)) in causes.iter().enumerate().take(MAX_EXAMPLES) {
        if all[index].part_of.is_some() {
            continue;
        }
        let (advice, left) = adviser.advise(cause, sites, &owned[index]);
        // Inlining renames conflicts, so only a token that has none left counts there.
        let inlines = matches!(advice.remedy, Some(Remedy::Inline(..)));
        for (other, own) in owned.iter().enumerate().filter(|&(other, _)| other != index) {
            let remains =
                |left: &Vec<Contest>| left.iter().any(|a| own.iter().any(|b| a == b || (inlines && a.0 == b.0)));
            let is_better = advice.loses.is_none() || all[other].remedy.is_none() || all[other].loses.is_some();
            if left.as_ref().is_some_and(|left| !remains(left)) && is_better {
                all[other].part_of.get_or_insert(index);
            }
        }
        all[index] = advice;
    }
    all
}

impl Adviser<'_> {
    /// Also returns the conflicts that the remedy leaves.
    fn advise(&mut self, cause: &Cause, sites: &[Site], own: &[Contest]) -> (Advice, Option<Vec<Contest>>) {
        let (site, rules) = (&sites[0], &self.moves.augmented.grammar);
        let example = self.finder.example(&site.stack, site.token, site.choices(rules));
        let ambiguous = example.as_ref().is_some_and(|(example, _)| example.ambiguous);
        let mut advice = Advice { takers: example.map(|(_, takers)| takers).unwrap_or_default(), ..Advice::default() };
        (advice.is_ambiguous, advice.are_operators) = (ambiguous, matches!(cause, Cause::Operators(_)));
        let samples = Samples::new(self.moves, &self.finder, sites);
        let mut best: Option<Success> = None;
        for remedy in candidates(rules, fix(rules, cause, sites, ambiguous), sites, ambiguous) {
            let Some(success) = self.attempt(remedy, own, site) else { continue };
            let loses = self.loss(&samples, &success);
            // Of two rules for the same text, such as a name as a type and as a variable, the language needs both.
            if loses.is_some() && matches!(success.remedy, Remedy::Remove(_)) && !site.shifts(rules) {
                continue;
            }
            if best.is_none() || loses.is_none() {
                (best, advice.loses) = (Some(success), loses);
            }
            if advice.loses.is_none() {
                break;
            }
        }
        advice.untried = best.is_none() && self.items > MAX_ITEMS;
        let Some(Success { remedy, moves, contests }) = best else { return (advice, None) };
        if let (Remedy::Levels { assoc: Assoc::Left, tokens, first: false }, None) = (&remedy, &advice.loses)
            && tokens.len() == 1
            && self.grammar.levels().is_empty()
        {
            let mirrored =
                self.attempt(Remedy::Levels { assoc: Assoc::Right, tokens: tokens.clone(), first: false }, own, site);
            advice.either_way = mirrored.is_some_and(|success| self.loss(&samples, &success).is_none());
        }
        if !matches!(remedy, Remedy::Inline(..) | Remedy::Remove(_)) {
            advice.reduces =
                by_level(&moves.augmented.grammar, site.reduce, site.token).map(|winner| winner != Move::Shift);
        }
        (Advice { remedy: Some(remedy), ..advice }, Some(contests))
    }

    fn loss(&mut self, samples: &Samples, success: &Success) -> Option<Vec<Symbol>> {
        let limit = (MAX_STEPS.saturating_sub(self.steps) / 4).clamp(SEARCH_STEPS.start, SEARCH_STEPS.end);
        let (lost, steps) = samples.lost([self.moves, &success.moves], &self.finder, limit);
        self.steps += steps;
        lost
    }

    fn attempt(&mut self, mut remedy: Remedy, own: &[Contest], site: &Site) -> Option<Success> {
        for _ in 0..=MAX_WIDENINGS {
            let Edited { grammar, origins } =
                remedy.apply(self.grammar, self.authorship).filter(|_| self.items <= MAX_ITEMS)?;
            let moves = Moves::new(Augmented::new(&grammar));
            self.items +=
                moves.as_ref().map_or(MAX_ITEMS, |moves| moves.states.iter().map(|state| 20 + state.items.len()).sum());
            let moves = moves?;
            // The rules that mark the ends of the input come after the user's.
            let added = |rule: RuleId| RuleId::new(rule.index() - origins.len() + self.grammar.rules().len());
            let contests =
                all_contests(&moves, &|rule| origins.get(rule.index()).copied().unwrap_or_else(|| added(rule)));
            let inlines = matches!(remedy, Remedy::Inline(..));
            let is_elsewhere = |token: Symbol| {
                own.iter().all(|own| own.0 != token) && self.contests.iter().any(|other| other.0 == token)
            };
            let is_new = |contest: &Contest| {
                inlines && self.contests.binary_search(contest).is_err() && !is_elsewhere(contest.0)
            };
            let offending: Vec<&Contest> =
                contests.iter().filter(|contest| own.contains(contest) || is_new(contest)).collect_vec();
            if offending.is_empty() {
                return self.clears_cell(&grammar, &moves, site).then_some(Success { remedy, moves, contests });
            }
            let Remedy::Inline(symbols, _) = &mut remedy else { return None };
            let known = symbols.len();
            for rule in offending.iter().flat_map(|&&(_, rule, other)| [rule].into_iter().chain(other)) {
                let lhs = self.moves.augmented.grammar.rule(rule).lhs;
                symbols.extend(
                    (!symbols.contains(&lhs) && remedy::can_inline(self.grammar, self.authorship, lhs)).then_some(lhs),
                );
            }
            (symbols.len() > known).then_some(())?;
        }
        None
    }

    fn clears_cell(&self, grammar: &Grammar, moves: &Moves, site: &Site) -> bool {
        let Some(method) = self.method.filter(|&method| method != Method::Mixed) else { return true };
        let rule = self.moves.augmented.grammar.rule(site.reduce);
        let clashes = Table::new(grammar, method, &moves.settlements).clashes();
        crate::form::misshapen_rules(grammar, method).is_empty()
            && clashes.iter().all(|&(left, token)| token != site.token || !rule.rhs.contains(&left))
    }
}
