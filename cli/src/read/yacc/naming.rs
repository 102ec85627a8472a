//! Giving each symbol of a yacc file a name of its own.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::declarations::{Declarations, Name, Use};
use super::{Rule, literals};
use crate::read::listing::{ListedRule, Listing, Prec, Terminal, Word};

/// A literal is named by its text, and keeps its quotes only where another terminal has that name.
fn terminal(name: &Name, taken: &mut HashSet<String>) -> Terminal {
    let (text, spelling) = match name {
        Name::Word(word) => (None, word.clone()),
        Name::Char(c) => (Some(c.to_string()), literals::character(*c).unwrap_or_else(|| format!("'{c}'"))),
        Name::String(written) => (Some(literals::decoded(written)), format!("\"{written}\"")),
        Name::Action(number) => (None, format!("$@{number}")),
    };
    let bare = text.as_deref().map_or_else(|| spelling.clone(), literals::visible);
    let name = if !bare.is_empty() && taken.insert(bare.clone()) { bare } else { literals::visible(&spelling) };
    Terminal { name, spelling, text, alias: None }
}

pub(super) fn listing(rules: &[Rule], starts: &[Use], declarations: &Declarations, written: &HashSet<Name>) -> Listing {
    let nonterminals: HashSet<&Name> = rules.iter().map(|rule| &rule.lhs.0).collect();
    let members = declarations.levels.iter().flat_map(|(_, members)| members);
    let on_levels: HashSet<&Name> = members.clone().map(|(name, _)| name).collect();
    let uses = rules.iter().flat_map(|rule| &rule.rhs).chain(members).chain(starts);
    // In this order, names choose before characters, and those before strings.
    let names: BTreeSet<&Name> = uses.map(|(name, _)| name).filter(|name| !nonterminals.contains(name)).collect();
    let mut taken = HashSet::new();
    let mut terminals: HashMap<&Name, Terminal> =
        names.into_iter().map(|name| (name, terminal(name, &mut taken))).collect();
    for (alias, name) in &declarations.aliases {
        if let (Name::String(alias), Some(terminal)) = (alias, terminals.get_mut(name)) {
            terminal.alias = Some(literals::decoded(alias)).filter(|alias| !alias.is_empty());
        }
    }
    let word = |(name, location): &Use| {
        let text = terminals
            .get(name)
            .map_or_else(|| terminal(name, &mut HashSet::new()).name, |terminal| terminal.name.clone());
        Word { text, quoted: matches!(name, Name::Char(_) | Name::String(_)), location: *location }
    };
    let rule = |rule: &Rule| {
        let last = rule.rhs.iter().rfind(|(name, _)| !nonterminals.contains(name));
        let prec = match &rule.prec {
            Some(token) if on_levels.contains(&token.0) => Prec::Of(word(token)),
            None if !declarations.no_default_prec => Prec::Default,
            _ if last.is_some_and(|(name, _)| on_levels.contains(name)) => Prec::None,
            _ => Prec::Default,
        };
        ListedRule {
            lhs: vec![word(&rule.lhs)],
            rhs: rule.rhs.iter().map(word).collect(),
            prec,
            location: rule.location,
        }
    };
    let is_made = |rule: &&Rule| matches!(rule.lhs.0, Name::Action(_)) || !written.contains(&rule.lhs.0);
    Listing {
        rules: rules.iter().map(rule).collect(),
        levels: declarations
            .levels
            .iter()
            .map(|(assoc, members)| (*assoc, members.iter().map(word).collect()))
            .collect(),
        starts: starts.iter().map(word).collect(),
        made: rules.iter().filter(is_made).map(|rule| word(&rule.lhs).text).collect(),
        terminals: terminals.into_values().collect(),
        notes: Vec::new(),
    }
}
