//! Writing a grammar in Precede's language, ready for types and actions to be added.

use std::collections::HashSet;

use precede_grammar::{Assoc, Grammar, Level, Problem, Relation, RuleId, Symbol, analyse};

use super::{Names, Spelling, is_identifier};
use crate::arguments::Notation;
use crate::output::note;
use crate::read::GrammarFile;

/// Words that the grammar language would misread, or that cannot name an entry point.
const RESERVED: &str = "parser method error state skip token ignore_case extern left right nonassoc precedence pub mut self Self super Super crate Crate";

/// Returns the text, and whether it compiles as it is.
pub(crate) fn skeleton(file: &GrammarFile) -> (String, bool) {
    let mut grammar = without_barren_rules(&file.grammar);
    if file.notation == Notation::Yacc {
        grammar.follow_bison(false);
        grammar = prefer_shifts(grammar);
    }
    let (mut tokens, mut literals) = (String::new(), HashSet::new());
    let names = Names(RESERVED.split(' ').map(String::from).collect());
    let spelling = Spelling::new(&grammar, names, |symbol, names| {
        let name = grammar.name(symbol);
        if !grammar.is_terminal(symbol) {
            return names.identifier(name);
        }
        let written = file.terminals.get(&symbol);
        let is_named = written.is_some_and(|terminal| terminal.text.is_none());
        let alias = written.and_then(|terminal| terminal.alias.clone()).filter(|_| is_named);
        let is_token = is_named && (alias.is_some() || (is_identifier(name) && name.len() > 1));
        let text = alias.unwrap_or_else(|| file.text_of(symbol));
        let text = [("\\n", "\n"), ("\\t", "\t"), ("\\r", "\r")]
            .into_iter()
            .find(|&(escape, _)| escape == text && file.notation == Notation::Bnf)
            .map_or(text, |(_, c)| c.into());
        let literal = (0..)
            .map(|primes| format!("{text}{}", "'".repeat(primes)))
            .find(|text| !text.is_empty() && literals.insert(text.clone()))
            .unwrap_or_default();
        if literal != text {
            note(&format!("`{name}` has the text of another token, so it matches {literal:?} for now"));
        }
        // In yacc a name stands for whatever the lexer makes of it, so its pattern is left to be filled in.
        if !is_token {
            return format!("{literal:?}");
        }
        let token = names.identifier(name);
        tokens += &format!("token {token} = {literal:?};\n");
        token
    });
    let blanks: String = [(" ", " "), ("\t", "\\t"), ("\r", "\\r"), ("\n", "\\n")]
        .iter()
        .filter(|(blank, _)| !literals.contains(*blank))
        .map(|&(_, escape)| escape)
        .collect();
    let mut text = String::from("#[allow(dead_code)]\npub parser Grammar;\n\n");
    text.extend((!blanks.is_empty()).then(|| format!("skip r\"[{blanks}]+\";\n")));
    text.extend((!tokens.is_empty()).then(|| format!("\n// Each token matches its own name or alias. Replace these by real patterns, such as r\"[0-9]+\".\n{tokens}")));
    text.extend(spelling.levels().enumerate().map(|(index, (assoc, members))| {
        format!("{}{} {members};\n", if index == 0 { "\n" } else { "" }, assoc.keyword())
    }));
    for (lhs, rules) in spelling.groups() {
        text += &format!("\n{}{} {{\n", if grammar.starts().contains(&lhs) { "pub " } else { "" }, spelling.of(lhs));
        for rule in rules {
            let prec = spelling.prec(rule).map(|label| format!("#[prec({label})] ")).unwrap_or_default();
            text += &format!(
                "    {prec}{},\n",
                if rule.rhs.is_empty() { "=> ()".into() } else { spelling.right_side(rule) }
            );
        }
        text += "}\n";
    }
    (text, analyse(&grammar, None).plan.is_some())
}

/// Bison drops rules that derive nothing with a warning, where Precede would refuse them.
fn without_barren_rules(grammar: &Grammar) -> Grammar {
    let (productive, mut kept) = (grammar.productive(), grammar.without_rules());
    for symbol in grammar.nonterminals().filter(|&symbol| !productive.contains(symbol)) {
        note(&format!("dropped `{}`, which derives no text", grammar.name(symbol)));
    }
    for (_, rule) in grammar.rules().filter(|(_, rule)| rule.rhs.iter().all(|&symbol| productive.contains(symbol))) {
        kept.add_rule(rule.lhs, rule.rhs.clone(), rule.prec);
    }
    kept
}

/// Yacc shifts wherever no level decides. This says so with levels: the lowest for the rules
/// concerned that have none, and the highest for such tokens.
fn prefer_shifts(original: Grammar) -> Grammar {
    let (mut rules, mut tokens): (HashSet<RuleId>, HashSet<Symbol>) = (HashSet::new(), HashSet::new());
    let mut grammar = original.clone();
    loop {
        let known = rules.len() + tokens.len();
        for problem in analyse(&grammar, None).problems {
            if let Problem::Conflict(conflict) = problem
                && conflict.choices[1].relation != Relation::Greater
            {
                rules.extend(conflict.choices[0].rule.filter(|&rule| original.rule_level(rule).is_none()));
                tokens.extend(
                    conflict
                        .other_tokens
                        .into_iter()
                        .chain([conflict.token])
                        .filter(|&token| original.level(token).is_none()),
                );
            }
        }
        if rules.len() + tokens.len() == known {
            break;
        }
        grammar = with_outer_levels(&original, &rules, &tokens);
    }
    // Where a rule without a level has no conflict, that of its last token does no harm.
    let mut plain = grammar.without_rules();
    for (_, rule) in grammar.rules() {
        plain.add_rule(rule.lhs, rule.rhs.clone(), rule.prec.filter(|&level| level != Level::NONE));
    }
    if !rules.is_empty() || !tokens.is_empty() {
        note(
            "added a first and a last level, to shift where yacc shifts by default; check that this is what the language means",
        );
    }
    plain
}

fn with_outer_levels(original: &Grammar, rules: &HashSet<RuleId>, tokens: &HashSet<Symbol>) -> Grammar {
    let mut grammar = original.without_rules_or_levels();
    let lowest = grammar.add_level(Assoc::Precedence);
    let levels: Vec<Level> = original.levels().iter().map(|&assoc| grammar.add_level(assoc)).collect();
    let highest = grammar.add_level(Assoc::Precedence);
    for token in original.terminals() {
        let level =
            original.level(token).map(|level| levels[level.index()]).or(tokens.contains(&token).then_some(highest));
        level.into_iter().for_each(|level| grammar.set_level(token, level));
    }
    for (id, rule) in original.rules() {
        // A rule must not take the highest level from its last token.
        let yields = rules.contains(&id) || original.last_terminal(id).is_some_and(|token| tokens.contains(&token));
        grammar.add_rule(
            rule.lhs,
            rule.rhs.clone(),
            rule.prec.and_then(|level| levels.get(level.index()).copied()).or(yields.then_some(lowest)).or(rule.prec),
        );
    }
    grammar
}
