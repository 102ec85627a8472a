//! Rewriting the rules of a yacc file that have no meaning here as they stand.

use std::collections::HashSet;

use super::declarations::{Name, Use};
use super::{Notes, Rule};

/// The left sides that have a rule for which `holds` is true of those found so far.
fn closure(rules: &[Rule], holds: impl Fn(&Rule, &HashSet<Name>) -> bool) -> HashSet<Name> {
    let mut found = HashSet::new();
    loop {
        let known = found.len();
        // Grammars are mostly written from the top down.
        for rule in rules.iter().rev() {
            if !found.contains(&rule.lhs.0) && holds(rule, &found) {
                found.insert(rule.lhs.0.clone());
            }
        }
        if found.len() == known {
            return found;
        }
    }
}

/// Drops the rules that derive no text without one of `barren`, which has no rules, and returns their lines.
/// If that would leave a start symbol without rules, those that only need one another stay, to be reported.
pub(super) fn without(rules: &mut Vec<Rule>, barren: &HashSet<Name>, starts: &[Use]) -> Vec<usize> {
    let nonterminals: HashSet<Name> =
        rules.iter().map(|rule| rule.lhs.0.clone()).chain(barren.iter().cloned()).collect();
    let derives = |rule: &Rule, found: &HashSet<Name>| {
        rule.rhs.iter().all(|(name, _)| !nonterminals.contains(name) || found.contains(name))
    };
    let mut productive = closure(rules, derives);
    if starts.iter().any(|(start, _)| !productive.contains(start)) {
        productive = &nonterminals - barren;
        while let kept = rules
            .iter()
            .filter(|rule| derives(rule, &productive))
            .map(|rule| rule.lhs.0.clone())
            .collect::<HashSet<Name>>()
            && kept.len() < productive.len()
        {
            productive = kept;
        }
    }
    let dropped: Vec<Rule> = rules.extract_if(.., |rule| !derives(rule, &productive)).collect();
    let used: HashSet<&Name> = rules.iter().flat_map(|rule| &rule.rhs).map(|(name, _)| name).collect();
    let unused: Vec<bool> =
        rules.iter().map(|rule| matches!(rule.lhs.0, Name::Action(_)) && !used.contains(&rule.lhs.0)).collect();
    let mut unused = unused.into_iter();
    rules.retain(|_| unused.next() == Some(false));
    dropped.iter().map(|rule| rule.location.line).collect()
}

/// A rule may name the end of the input, which then comes again and again. Here it stands in no rule,
/// so each nonterminal that can hold it gets a twin for the phrases that reach the end.
pub(super) fn without_end(rules: &mut Vec<Rule>, starts: &mut [Use], notes: &mut Notes) {
    let end = Name::word("YYEOF");
    let is_end = |found: &HashSet<Name>, (name, _): &Use| *name == end || found.contains(name);
    let reaching = closure(rules, |rule, found| rule.rhs.iter().any(|name| is_end(found, name)));
    if reaching.is_empty() {
        return;
    }
    for rule in rules.iter().filter(|rule| rule.rhs.iter().any(|(name, _)| *name == end)) {
        notes.add(
            "rewrote the alternatives that name the end of the input, which can change the conflicts",
            rule.location.line,
        );
    }
    let vanishing = closure(rules, |rule, found| rule.rhs.iter().all(|name| is_end(found, name)));
    let nonterminals: HashSet<&Name> = rules.iter().map(|rule| &rule.lhs.0).collect();
    let plain = closure(rules, |rule, found| {
        rule.rhs.iter().all(|(name, _)| *name != end && (!nonterminals.contains(name) || found.contains(name)))
    });
    // No name in a file has a prime.
    let primed = |(name, location): &Use, primes: &str| match name {
        Name::Word(word) if plain.contains(name) => (Name::Word(format!("{word}{primes}")), *location),
        _ => (name.clone(), *location),
    };
    let mut rewritten = Vec::new();
    for rule in rules.iter() {
        let can_be_plain = |(name, _): &Use| *name != end && (plain.contains(name) || !reaching.contains(name));
        rewritten.extend(rule.rhs.iter().all(can_be_plain).then(|| rule.clone()));
        for (at, last) in rule.rhs.iter().enumerate().filter(|(_, name)| is_end(&reaching, name)) {
            if rule.rhs[..at].iter().all(can_be_plain) && rule.rhs[at + 1..].iter().all(|name| is_end(&vanishing, name))
            {
                let rhs = rule.rhs[..at].iter().cloned().chain((last.0 != end).then(|| primed(last, "'"))).collect();
                rewritten.push(Rule { lhs: primed(&rule.lhs, "'"), rhs, ..rule.clone() });
            }
        }
    }
    for start in starts.iter_mut().filter(|(name, _)| reaching.contains(name) && plain.contains(name)) {
        let both = primed(start, "''");
        let rule = |only: Use| Rule { lhs: both.clone(), rhs: vec![only], prec: None, location: start.1 };
        rewritten.extend([start.clone(), primed(start, "'")].map(rule));
        *start = both;
    }
    // Something may have to follow the end in all rules of a twin.
    let defined: HashSet<&Name> = rewritten.iter().map(|rule| &rule.lhs.0).collect();
    let twins = reaching.iter().map(|name| primed(&(name.clone(), Default::default()), "'").0);
    let barren: HashSet<Name> = twins.filter(|twin| !defined.contains(twin)).collect();
    without(&mut rewritten, &barren, starts);
    let mut reached: HashSet<Name> = starts.iter().map(|(name, _)| name.clone()).collect();
    let mut known = 0;
    while std::mem::replace(&mut known, reached.len()) < reached.len() {
        for rule in &rewritten {
            reached.extend(
                rule.rhs
                    .iter()
                    .filter(|_| reached.contains(&rule.lhs.0))
                    .map(|(name, _)| name.clone())
                    .collect::<Vec<Name>>(),
            );
        }
    }
    rewritten.retain(|rule| reached.contains(&rule.lhs.0));
    *rules = rewritten;
}
