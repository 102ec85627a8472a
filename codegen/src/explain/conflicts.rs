//! The message for a conflict, and which conflicts share one.

use std::fmt::Write;

use precede_grammar::{Advice, Choice, Conflict, Example, Reading, Relation, RuleId, Symbol};

use super::{Explanation, Subject, Writer, show_rule};

/// A conflict, with what was found out about it.
pub(super) struct Case<'a> {
    pub(super) conflict: &'a Conflict,
    pub(super) advice: Advice,
}

impl Writer<'_> {
    /// Two shorthand lists, of which one reading gives the text to the first and the other to the second.
    fn rival_lists(&self, Case { conflict, advice }: &Case<'_>) -> Option<[String; 2]> {
        let list_at =
            |&(rule, position): &(RuleId, usize)| self.text.lists_in(rule).iter().find(|list| list.0 == position);
        let innermost = |reading: usize| advice.takers[reading].iter().find_map(list_at);
        let (first, second) = match conflict.choices.map(|choice| choice.rule) {
            [Some(first), Some(second)] if self.is_duplicate(conflict) => self
                .text
                .lists_in(first)
                .iter()
                .zip(self.text.lists_in(second))
                .find(|(first, second)| first != second)?,
            _ => innermost(0).zip(innermost(1))?,
        };
        // Lists of different items only meet because the token does not tell which item begins.
        let items = |list: &str| list.split('`').nth(1).map(|name| name.trim_end_matches(['*', '+']).to_owned());
        let mut pair = [first.1.to_string(), second.1.to_string()];
        precede_grammar::Order::order(&mut pair[..]);
        (pair[0] != pair[1] && items(&pair[0]) == items(&pair[1]) && advice.is_ambiguous).then_some(pair)
    }

    /// What can follow itself and is a list, if one reading starts another where the other lengthens the first.
    fn merging_lists(&self, Case { conflict, advice }: &Case<'_>) -> Option<Symbol> {
        // If both readings end the same phrase, they differ in what that is, as `{}` may be a block or an object.
        let [first, second] = conflict.choices;
        if second.relation == Relation::Greater && first.dot == second.dot && first.dot > 0 {
            return None;
        }
        let [parted, joined] = &advice.takers;
        let meeting = |takers: &[(RuleId, usize)]| takers.iter().position(|taker| taker.1 > 0);
        let (outer, inner) = (meeting(parted)?, meeting(joined)?);
        // The rules that accept come after the user's.
        let rule = |id: RuleId| (id.index() < self.grammar.rules().len()).then(|| self.grammar.rule(id));
        let list = rule(joined[inner].0).filter(|list| list.rhs.len() == 2 && list.rhs[1] != list.lhs)?.lhs;
        let mut found = None;
        for &(id, _) in &parted[..outer] {
            let lhs = rule(id)?.lhs;
            if lhs == list || (found.is_some() && self.text.rule_names[lhs.index()].is_some()) {
                found = Some(lhs);
            }
        }
        found.filter(|_| advice.is_ambiguous && (inner == 0 || parted[0] == joined[0]))
    }

    /// Whether both moves reduce by rules that read the same.
    fn is_duplicate(&self, conflict: &Conflict) -> bool {
        let [first, second] =
            conflict.choices.map(|choice| Some(show_rule(self.grammar, choice.rule?, Some(choice.dot))));
        first == second
    }

    /// Whether the message for another of the cases covers the one at `index`.
    pub(super) fn is_covered(&self, cases: &[Case<'_>], index: usize) -> bool {
        let alternatives = |case: &Case<'_>| {
            let mut pair = case.conflict.choices.map(|choice| self.text.authorship.alternatives[choice.rule?.index()]);
            precede_grammar::Order::order(&mut pair[..]);
            Some(pair).filter(|pair| pair[0].is_some() && case.advice.remedy.is_none())
        };
        let (case, lists) = (&cases[index], self.rival_lists(&cases[index]));
        let is_alike = |other: &Case<'_>| {
            (lists.is_some() && self.rival_lists(other) == lists)
                || (alternatives(case).is_some() && alternatives(other) == alternatives(case))
        };
        // Where one list ends and the next begins is in doubt inside those lists too.
        let own = case.conflict.choices[0].rule.map(|rule| self.grammar.rule(rule).lhs);
        let names_own = |other: &Case<'_>| {
            let holds_own = |rule: RuleId| {
                self.text.lists_in(rule).iter().any(|list| Some(self.grammar.rule(rule).rhs[list.0]) == own)
            };
            other.advice.part_of.is_none()
                && self.rival_lists(other).is_some()
                && other.conflict.choices.iter().filter_map(|choice| choice.rule).any(holds_own)
        };
        (lists.is_none() && case.advice.is_ambiguous && cases.iter().any(names_own))
            || case.advice.part_of.is_some()
            || cases[..index].iter().any(|other| other.advice.part_of.is_none() && is_alike(other))
    }

    pub(super) fn conflict(&self, case: &Case<'_>) -> Explanation {
        let conflict = case.conflict;
        let (left, token) = (self.grammar.name(conflict.left), self.grammar.name(conflict.token));
        let ([first, second], is_duplicate) = (conflict.choices, self.is_duplicate(conflict));
        let mut message = format!("conflict between `{left}` and `{token}`: ");
        message += &match second.relation {
            _ if is_duplicate => "two alternatives, or two ways through one's shorthand, give the same rule".into(),
            Relation::Greater => "`>` holds for two rules, and either could be reduced".into(),
            shift => format!("both `>` and `{}` hold, so the parser could reduce or shift", shift.sign()),
        };
        for Choice { relation, rule, dot } in conflict.choices.into_iter().skip(usize::from(is_duplicate)) {
            let verb = if relation == Relation::Greater { "reduce" } else { "shift " };
            let rule = rule.map_or_else(|| "the whole text".into(), |rule| show_rule(self.grammar, rule, Some(dot)));
            let _ = write!(message, "\n  {} {verb}  {rule}", relation.sign());
        }
        if !conflict.other_tokens.is_empty() {
            message += &format!("\nthe same happens before {}", self.quoted(&conflict.other_tokens));
        }
        message += &self.example_and_help(case);
        Explanation {
            subject: first.rule.map_or(Subject::Grammar, Subject::Rule),
            other: second.rule.map(Subject::Rule),
            symbols: vec![conflict.left, conflict.token],
            message,
        }
    }

    pub(super) fn example_and_help(&self, case: &Case<'_>) -> String {
        let example = case.conflict.example.as_ref().map(|example| self.example(case.conflict, example));
        let (rivals, merging) = (self.rival_lists(case), self.merging_lists(case));
        example.unwrap_or_default() + &self.help(case.conflict, &case.advice, rivals.as_ref(), merging)
    }

    fn example(&self, conflict: &Conflict, Example { position, readings, ambiguous }: &Example) -> String {
        let mut words = self.words(&readings[0].sentence);
        words.insert(*position, "•".into());
        let mut text = if *ambiguous {
            format!("\nthe grammar is ambiguous: `{}` has two readings", words.join(" "))
        } else {
            words.truncate(position + 2);
            format!(
                "\nthe grammar may just need more lookahead: at `{}`, one token cannot tell these apart",
                words.join(" ")
            )
        };
        let lines = readings.each_ref().map(|Reading { sentence, phrase, symbol }| {
            let mut words = self.words(sentence);
            words.insert(phrase.start, format!("⟦{}:", self.grammar.name(*symbol)));
            words[phrase.end].push('⟧');
            words.join(" ")
        });
        for (line, choice) in lines.iter().zip(conflict.choices) {
            match choice.rule.filter(|_| lines[0] == lines[1]) {
                Some(_) if self.is_duplicate(conflict) => {}
                Some(rule) => text += &format!("\n  {line}  by {}", show_rule(self.grammar, rule, None)),
                None => text += &format!("\n  {line}"),
            }
        }
        text
    }
}
