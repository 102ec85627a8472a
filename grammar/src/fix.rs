//! The usual remedy for a conflict, judged by its shape. `advice` tries it first.

use crate::causes::{Cause, Site};
use crate::order::CollectVec;
use crate::{Assoc, Grammar, RuleId, Symbol};

/// A change that usually removes a conflict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fix {
    /// Put these tokens on levels.
    DeclareLevels(Assoc, Vec<Symbol>),
    /// Put operators on levels, where some are not infix.
    DeclareOperators {
        /// Each with the rule that it gives a level to, which ends in an operand.
        prefix: Vec<(Symbol, RuleId)>,
        /// Those between two operands.
        infix: Vec<Symbol>,
        /// Those that follow one operand, such as the bracket of a call.
        postfix: Vec<Symbol>,
    },
    /// This rule joins two operands without a token. Put the tokens that begin one on its level.
    Juxtapose(RuleId, Vec<Symbol>),
    /// The token can both continue an inner list and follow it. Make it end each item instead.
    Terminate(Symbol),
    /// The token's level is declared with `precedence`, and needs an associativity.
    Associate(Symbol),
    /// The rule has no terminal to take a level from. Give it one, and one to the token.
    RuleLevel(RuleId, Symbol),
    /// The operator is hidden in this nonterminal, where its level does not reach. Inline it.
    ExposeOperator(Symbol),
    /// Inline these nonterminals, so that the parser can decide later.
    Inline(Vec<Symbol>),
    /// The two rules are the same. Remove one.
    Duplicate,
    /// Make the two rules one, or make them differ.
    Rewrite,
}

pub(crate) fn fix(grammar: &Grammar, cause: &Cause, sites: &[Site], ambiguous: bool) -> Fix {
    let site = &sites[0];
    let rule = grammar.rule(site.reduce);
    let can_inline = |symbol: Symbol| {
        let used: Vec<Symbol> =
            grammar.rules_of(symbol).iter().flat_map(|&rule| grammar.rule(rule).rhs.iter().copied()).collect_vec();
        !grammar.is_terminal(symbol) && !grammar.starts().contains(&symbol) && !used.contains(&symbol)
    };
    let rival = Some(grammar.rule(site.rival.rule)).filter(|_| !site.shifts(grammar));
    if rival.is_some_and(|rival| (rival.lhs, &rival.rhs) == (rule.lhs, &rule.rhs)) {
        return Fix::Duplicate;
    }
    if !ambiguous && !matches!(cause, Cause::Operators(_)) {
        let mut early: Vec<Symbol> = [rule].into_iter().chain(rival).map(|rule| rule.lhs).collect_vec();
        early.dedup();
        return if early.iter().all(|&symbol| can_inline(symbol)) { Fix::Inline(early) } else { Fix::Rewrite };
    }
    if !site.shifts(grammar) {
        return Fix::Rewrite;
    }
    let continued = grammar.rule(site.rival.rule);
    let joins = |&id: &RuleId| grammar.rule(id).rhs == [rule.lhs, rule.lhs];
    if let Some(join) = grammar.rules_of(rule.lhs).iter().copied().find(joins) {
        let starts = sites.iter().filter(|site| site.rival.dot == 0 && grammar.level(site.token).is_none());
        let starts: Vec<Symbol> = grammar.set_of(starts.map(|site| site.token)).iter().collect_vec();
        if !starts.is_empty() || grammar.rule(join).prec.is_none() {
            return Fix::Juxtapose(join, starts);
        }
    }
    if !ambiguous
        && continued.lhs != rule.lhs
        && continued.rhs.len() > 2
        && continued.rhs.last() != Some(&continued.lhs)
    {
        return Fix::Terminate(site.token);
    }
    if rule.prec.is_none() && grammar.last_terminal(site.reduce).is_none() {
        return match rule.rhs[..] {
            [left, operator, right] if left == right && can_inline(operator) => Fix::ExposeOperator(operator),
            _ => Fix::RuleLevel(site.reduce, site.token),
        };
    }
    // Elsewhere a level would not choose between trees, but cut sentences out of the language.
    let ends_open = rule.rhs.last().is_some_and(|&last| !grammar.is_terminal(last));
    if !ends_open && continued.rhs[..site.rival.dot] != rule.rhs && site.rival.dot > 0 {
        return Fix::Rewrite;
    }
    let lacking = lacking_levels(grammar, sites);
    match cause {
        _ if lacking.is_empty() => Fix::Associate(site.token),
        Cause::Operators(_) => sort_operators(grammar, sites, lacking),
        _ => Fix::DeclareLevels(Assoc::Right, lacking),
    }
}

/// The tokens that need a level for these sites to be settled: the next ones, and those that give the rules theirs.
pub(crate) fn lacking_levels(grammar: &Grammar, sites: &[Site]) -> Vec<Symbol> {
    let mut lacking: Vec<Symbol> = Vec::new();
    for site in sites {
        let own = grammar.last_terminal(site.reduce).filter(|_| grammar.rule(site.reduce).prec.is_none());
        for token in own.into_iter().chain([site.token]) {
            if grammar.level(token).is_none() && !lacking.contains(&token) {
                lacking.push(token);
            }
        }
    }
    lacking
}

fn sort_operators(grammar: &Grammar, sites: &[Site], tokens: Vec<Symbol>) -> Fix {
    let (mut prefix, mut infix, mut postfix) = (Vec::new(), Vec::new(), Vec::new());
    for token in tokens {
        let own = || sites.iter().filter(|site| grammar.last_terminal(site.reduce) == Some(token));
        let is_next = sites.iter().any(|site| site.token == token);
        let ends_open =
            |site: &Site| grammar.rule(site.rival.rule).rhs.last().is_some_and(|&last| !grammar.is_terminal(last));
        match own().next() {
            None if !sites.iter().any(|site| site.token == token && ends_open(site)) => postfix.push(token),
            Some(site) if !is_next && !own().any(|site| site.is_infix(grammar)) => prefix.push((token, site.reduce)),
            _ => infix.push(token),
        }
    }
    if prefix.is_empty() && postfix.is_empty() {
        return Fix::DeclareLevels(Assoc::Left, infix);
    }
    Fix::DeclareOperators { prefix, infix, postfix }
}
