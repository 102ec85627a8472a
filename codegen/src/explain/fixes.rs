//! The advice that ends the message about a conflict.

use precede_grammar::{Assoc, Conflict, Fix, Symbol};

use super::{Dialect, Writer, show_rule};

impl Writer<'_> {
    fn level_line(&self, assoc: Assoc, members: &str) -> String {
        match self.dialect {
            Dialect::Precede => format!("`{} {members};`", assoc.keyword()),
            Dialect::Yacc => format!("`%{} {members}`", assoc.keyword()),
        }
    }

    fn prec(&self, label: &str) -> String {
        match self.dialect {
            Dialect::Precede => format!("#[prec({label})]"),
            Dialect::Yacc => format!("%prec {label}"),
        }
    }

    fn inline(&self, symbols: &[Symbol]) -> String {
        let rules = format!(
            "the rule{} {}",
            if symbols.len() == 1 { "" } else { "s" },
            self.quoted(symbols).replace("`, `", "` and `")
        );
        match self.dialect {
            Dialect::Precede => format!("mark {rules} with `#[inline]`"),
            Dialect::Yacc => format!("inline {rules}"),
        }
    }

    pub(super) fn fix(&self, conflict: &Conflict) -> String {
        let name = |symbol: Symbol| self.grammar.name(symbol);
        match conflict.fix {
            Fix::DeclareLevels(assoc, ref tokens) => {
                let line = self.level_line(assoc, &self.words(tokens).join(" "));
                match assoc {
                    Assoc::Right if self.grammar.levels().is_empty() => {
                        format!("add {line} to take the second reading")
                    }
                    Assoc::Right => format!("add {line} after the other levels to take the second reading"),
                    _ if tokens.len() == 1 && self.grammar.levels().is_empty() => {
                        format!("add {line} to take the first reading, or use `right` for the second")
                    }
                    _ => format!("add {line}; operators that bind differently go on separate lines, loosest first"),
                }
            }
            Fix::DeclareOperators { ref prefix, ref infix, ref postfix } => {
                let mut text = String::from("add levels, which go loosest first");
                for &(token, rule) in prefix {
                    let (line, rule) =
                        (self.level_line(Assoc::Right, name(token)), show_rule(self.grammar, rule, None));
                    text += &format!(
                        "\n  {line} before the operators that may stand inside the operand of `{rule}`, and after the others"
                    );
                }
                for (tokens, place) in
                    [(infix, "or a line for each strength"), (postfix, "last, to take only the nearest operand")]
                {
                    let line = self.level_line(Assoc::Left, &self.words(tokens).join(" "));
                    text.extend((!tokens.is_empty()).then(|| format!("\n  {line} {place}")));
                }
                text
            }
            Fix::Juxtapose(rule, ref starts) => {
                let (shown, starts) = (show_rule(self.grammar, rule, None), self.words(starts).join(" "));
                let remedy = if self.grammar.rule(rule).prec.is_some() {
                    format!("add `{starts}` to its level")
                } else {
                    let line = self.level_line(Assoc::Left, format!("JOIN {starts}").trim_end());
                    format!("mark it `{}`, and add {line} among the levels", self.prec("JOIN"))
                };
                format!("`{shown}` is an operator without a token, so what begins an operand stands for it; {remedy}")
            }
            Fix::Terminate(token) => format!(
                "a level would reject one of these texts; let `{}` end each item instead of standing between items, or give its two uses different tokens",
                name(token)
            ),
            Fix::Associate(token) => format!(
                "the levels do not decide this; declare that of `{}` with `left`, `right` or `nonassoc`",
                name(token)
            ),
            Fix::RuleLevel(rule, token) => {
                let prec = self.prec("LABEL");
                let level = |member: &str| self.level_line(Assoc::Precedence, member);
                let lines = match self.grammar.level(token) {
                    Some(_) => format!("{} before the level of `{}`", level("LABEL"), name(token)),
                    None => format!("{} and then {}", level("LABEL"), level(name(token))),
                };
                let rule = show_rule(self.grammar, rule, None);
                format!(
                    "`{rule}` has no token to take a level from; mark it `{prec}`, and add {lines} to shift, or the other way round to reduce"
                )
            }
            Fix::ExposeOperator(symbol) => format!(
                "levels do not reach through `{}`; {}, and give its tokens levels",
                name(symbol),
                self.inline(&[symbol])
            ),
            Fix::Inline(ref symbols) => format!("{}, so that the parser can decide later", self.inline(symbols)),
            Fix::Duplicate => {
                "two alternatives, or two ways through one's shorthand, match the same symbols; keep one".into()
            }
            Fix::Rewrite if conflict.example.as_ref().is_some_and(|example| example.ambiguous) => {
                "remove one of the two readings, or add a token that tells them apart".into()
            }
            Fix::Rewrite => {
                "let both readings share one rule for the text before `•`, and tell them apart in an action".into()
            }
        }
    }
}
