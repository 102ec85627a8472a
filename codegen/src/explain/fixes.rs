//! The advice that ends the message about a conflict.

use precede_grammar::{Advice, Assoc, CollectVec, Conflict, Fix, Remedy, RuleId, Symbol};

use super::{Dialect, Writer, show_rule};

impl Writer<'_> {
    /// Tokens as a level would list them.
    fn members(&self, tokens: &[Symbol]) -> String {
        let spell = |&token: &Symbol| self.text.spellings.get(&token).map_or(self.grammar.name(token), String::as_str);
        tokens.iter().map(spell).collect_vec().join(" ")
    }

    fn level_line(&self, assoc: Assoc, members: &str) -> String {
        match self.text.dialect {
            Dialect::Precede => format!("`{} {members};`", assoc.keyword()),
            Dialect::Yacc => format!("`%{} {members}`", assoc.keyword()),
        }
    }

    /// A label that the grammar does not use yet, and the mark for it.
    fn label(&self, wanted: &str) -> (String, String) {
        let mut labels = (1..).map(|number| if number == 1 { wanted.into() } else { format!("{wanted}{number}") });
        let label: String = labels.find(|label| !self.text.names.contains(label)).unwrap_or_default();
        let mark = match self.text.dialect {
            Dialect::Precede => format!("`#[prec({label})]`"),
            Dialect::Yacc => format!("`%prec {label}`"),
        };
        (label, mark)
    }

    fn inline(&self, symbols: &[Symbol]) -> String {
        let mut names: Vec<String> = Vec::new();
        for name in symbols.iter().filter_map(|symbol| self.text.rule_names[symbol.index()].as_ref()) {
            names.extend(Some(format!("`{name}`")).filter(|name| !names.contains(name)));
        }
        let rules = format!("the rule{} {}", if names.len() == 1 { "" } else { "s" }, names.join(" and "));
        match self.text.dialect {
            Dialect::Precede => format!("mark {rules} with `#[inline]`"),
            Dialect::Yacc => format!("inline {rules}"),
        }
    }

    /// A rule as the user can find it.
    fn alternative(&self, rule: RuleId) -> String {
        let shown = format!("`{}`", show_rule(self.grammar, rule, None));
        let alternatives = &self.text.authorship.alternatives;
        let is_whole = alternatives.iter().filter(|&other| *other == alternatives[rule.index()]).count() == 1;
        if is_whole { shown } else { format!("the alternative that gives {shown}") }
    }

    /// A level removes the conflict between such lists, but seldom gives what was meant.
    fn separator(&self, list: Symbol) -> String {
        let name = self.grammar.name(list);
        let mut help = format!(
            "\nhelp: without a separator, nothing tells where one `{name}` ends and the next begins; put a token between them"
        );
        // A run of parts, such as a shell's word, may end at a blank. A phrase with an optional `;` is no such run.
        let has_terminator = |&rule: &RuleId| matches!(self.grammar.rule(rule).rhs[..], [first, last] if first != list && self.grammar.is_terminal(last));
        if self.text.dialect == Dialect::Precede && !self.grammar.rules_of(list).iter().any(has_terminator) {
            let item = if name.ends_with('+') { format!("({name})") } else { name.into() };
            help += &format!(
                "\n  if blanks part them, do not `skip` those: declare `token BLANK = r\"[ \\t]+\";` and write `{item} ++ BLANK`"
            );
        }
        help
    }

    /// The lines of help. `lists` are two that can both take the text, and `merging` is one that can run into the next.
    pub(super) fn help(
        &self,
        conflict: &Conflict,
        advice: &Advice,
        lists: Option<&[String; 2]>,
        merging: Option<Symbol>,
    ) -> String {
        let cause = lists.map(|[first, second]| {
            format!("\nhelp: {first} and {second} can take the same text; remove one, or put a token between them that neither takes")
        });
        let remedy = advice.remedy.as_ref().map(|remedy| self.remedy(remedy, advice));
        let joins = cause.is_none() && advice.reduces == Some(false);
        let warning = if joins { ", only if neighbours are always to be joined into one," } else { "" };
        match (cause.or_else(|| Some(self.separator(merging?))), remedy, &advice.loses) {
            (Some(cause), Some(remedy), None) => format!("{cause}\nhelp: or{warning} {remedy}"),
            (Some(cause), ..) => cause,
            (None, Some(remedy), None) => format!("\nhelp: {remedy}"),
            (None, Some(remedy), Some(lost)) => {
                let lost =
                    if lost.is_empty() { "the empty text".into() } else { format!("`{}`", self.words(lost).join(" ")) };
                format!(
                    "\nhelp: {}\nhelp: or {remedy}\nnote: the grammar then rejects {lost}",
                    self.rewriting(conflict)
                )
            }
            (None, None, _) if advice.untried => {
                "\nnote: no remedy has been tried for this; fix the other conflicts first".into()
            }
            (None, None, _) => format!("\nhelp: {}", self.rewriting(conflict)),
        }
    }

    /// What no declaration can do.
    fn rewriting(&self, conflict: &Conflict) -> String {
        match conflict.fix {
            Fix::Duplicate => "keep one of the two".into(),
            _ if conflict.example.as_ref().is_some_and(|example| example.ambiguous) => {
                "remove one of the two readings, or add a token that tells them apart".into()
            }
            Fix::Terminate(token) => format!(
                "let `{}` end each item instead of standing between items, or give its two uses different tokens",
                self.grammar.name(token)
            ),
            _ => "this needs a second token of lookahead, or more; let both readings share one rule for the text before `•`, and tell them apart in an action".into(),
        }
    }

    fn remedy(&self, remedy: &Remedy, advice: &Advice) -> String {
        let place = |first: bool| match first {
            _ if self.grammar.levels().is_empty() => "",
            true => " before the other levels",
            false => " after the other levels",
        };
        let reading = match advice.reduces {
            Some(true) => " to take the first reading",
            Some(false) => " to take the second reading",
            None => "",
        };
        match remedy {
            Remedy::Levels { assoc, tokens, first } => {
                let line = self.level_line(*assoc, &self.members(tokens));
                match (assoc, first, &advice.loses) {
                    _ if advice.either_way => format!("add {line}{reading}, or use `right` for the second"),
                    (Assoc::Left, false, None) if advice.are_operators => {
                        format!(
                            "add {line}{}; operators that bind differently go on separate lines, loosest first",
                            place(false)
                        )
                    }
                    _ => format!("add {line}{}{reading}", place(*first)),
                }
            }
            Remedy::Operators(prefix, infix, postfix) => self.operators(prefix, infix, postfix),
            Remedy::Juxtapose(rule, starts) => {
                let (starts, (label, mark)) = (self.members(starts), self.label("JOIN"));
                let change = if self.grammar.rule_level(*rule).is_some() {
                    format!("add `{starts}` to its level")
                } else {
                    let line = self.level_line(Assoc::Left, format!("{label} {starts}").trim_end());
                    format!("mark it {mark}, and add {line}{}", place(false))
                };
                format!(
                    "{} is an operator without a token, so what begins an operand stands for it; {change}",
                    self.alternative(*rule)
                )
            }
            Remedy::Associate(token, assoc) => {
                format!("declare the level of `{}` with `{}`{reading}", self.members(&[*token]), assoc.keyword())
            }
            Remedy::Label { rules, tokens, shift } => {
                let (label, mark) = self.label("LABEL");
                let mut members = [label, self.members(tokens)];
                members.rotate_left(usize::from(!shift));
                let lines = members.iter().filter(|members| !members.is_empty());
                let lines: Vec<String> = lines.map(|members| self.level_line(Assoc::Precedence, members)).collect_vec();
                let rules: Vec<String> = rules.iter().map(|&rule| self.alternative(rule)).collect_vec();
                format!(
                    "mark {} with {mark}, and add {}{}{reading}",
                    rules.join(" and "),
                    lines.join(" and then "),
                    place(*shift)
                )
            }
            Remedy::Inline(symbols, _) if !advice.is_ambiguous => {
                format!("{}, so that the parser can decide later", self.inline(symbols))
            }
            Remedy::Inline(symbols, tokens) => {
                let line = format!(", and add {}{}", self.level_line(Assoc::Left, &self.members(tokens)), place(false));
                format!(
                    "levels do not reach into another rule; {}{}",
                    self.inline(symbols),
                    if tokens.is_empty() { "" } else { &line }
                )
            }
            Remedy::Remove(rule) => format!("remove the alternative `{}`", show_rule(self.grammar, *rule, None)),
        }
    }

    fn operators(&self, prefix: &[(Symbol, RuleId)], infix: &[Symbol], postfix: &[Symbol]) -> String {
        let mut text = String::from("add levels, which go loosest first");
        for &(token, rule) in prefix {
            let (line, rule) =
                (self.level_line(Assoc::Right, &self.members(&[token])), show_rule(self.grammar, rule, None));
            text += &format!(
                "\n  {line} before the operators that may stand inside the operand of `{rule}`, and after the others"
            );
        }
        for (tokens, place) in
            [(infix, "or a line for each strength"), (postfix, "last, to take only the nearest operand")]
        {
            let line = self.level_line(Assoc::Left, &self.members(tokens));
            text.extend((!tokens.is_empty()).then(|| format!("\n  {line} {place}")));
        }
        text
    }
}
