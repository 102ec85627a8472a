//! The rules and levels of a yacc or Bison file.

use std::collections::{HashMap, HashSet};

use precede_codegen::internal::Location;
use precede_grammar::Assoc;

use super::listing::{ListedRule, Listing, Word};
use super::yacc_tokens::{Token, tokens};
use super::{Fault, unquoted};

#[derive(Default)]
struct Reader {
    listing: Listing,
    /// The token that each string is another name for.
    aliases: HashMap<String, String>,
    declared: HashSet<String>,
    /// The lines of what had to be left out.
    mid_rule_actions: Vec<usize>,
    error_alternatives: Vec<usize>,
}

type Tokens<'a> = &'a [(Token, Location)];

pub(super) fn read(text: &str) -> Result<Listing, Fault> {
    let mut tokens = tokens(text)?;
    tokens.retain(|(token, _)| *token != Token::Ignored);
    let mut sections = tokens.split(|(token, _)| *token == Token::Section);
    let (Some(declarations), Some(rules)) = (sections.next(), sections.next()) else {
        return Err((
            "a yacc file has `%%` before its rules, and this has none".into(),
            Location { line: text.lines().count().max(1), from: 0, to: 0 },
        ));
    };
    let mut reader = Reader::default();
    let declarations: Vec<Tokens<'_>> =
        declarations.chunk_by(|_, (next, _)| !matches!(next, Token::Directive(_))).collect();
    // Aliases first, since a level may use one before it is declared.
    declarations.iter().for_each(|declaration| reader.token_declaration(declaration));
    declarations.iter().for_each(|declaration| reader.other_declaration(declaration));
    reader.rules(rules)?;
    reader.finish()
}

/// Whether a rule starts here.
fn is_head(tokens: Tokens<'_>) -> bool {
    matches!(tokens, [(Token::Name(_), _), (Token::Mark(':'), _), ..])
}

impl Reader {
    fn word(&self, (token, location): &(Token, Location)) -> Option<Word> {
        let (text, quoted) = match token {
            Token::Name(name) => (name.clone(), false),
            Token::String(text) if self.aliases.contains_key(text) => (self.aliases[text].clone(), false),
            Token::Char(text) | Token::String(text) if !text.is_empty() => (unquoted(&format!("\"{text}\"")), true),
            _ => return None,
        };
        // The character 'a' and a token named a are two terminals.
        let text = if quoted && self.declared.contains(&text) { format!("'{text}'") } else { text };
        Some(Word { text, quoted, location: *location })
    }

    fn token_declaration(&mut self, tokens: Tokens<'_>) {
        let [(Token::Directive(directive), _), rest @ ..] = tokens else { return };
        let (gives_aliases, mut last) = (matches!(directive.as_str(), "token" | "term"), None);
        for (token, _) in rest.iter().filter(|_| gives_aliases || assoc(directive).is_some()) {
            match (token, last) {
                // `_("…")` marks an alias for translation.
                (Token::Name(name), _) if name != "_" => {
                    self.declared.insert(name.clone());
                    last = Some(name);
                }
                (Token::String(alias), Some(name)) if gives_aliases => {
                    self.aliases.insert(alias.clone(), name.clone());
                    self.listing.aliases.push((name.clone(), unquoted(&format!("\"{alias}\""))));
                    last = None;
                }
                (Token::Char(_), _) => last = None,
                _ => {}
            }
        }
    }

    fn other_declaration(&mut self, tokens: Tokens<'_>) {
        let [(Token::Directive(directive), _), rest @ ..] = tokens else { return };
        let words: Vec<Word> = rest.iter().filter_map(|token| self.word(token)).collect();
        if let Some(assoc) = assoc(directive) {
            self.listing.levels.push((assoc, words));
        } else if directive == "start" {
            self.listing.start = self.listing.start.take().or(words.into_iter().next());
        }
    }

    fn rules(&mut self, mut rest: Tokens<'_>) -> Result<(), Fault> {
        let mut lhs = None;
        while let [first @ (token, location), after @ ..] = rest {
            rest = match (token, &lhs) {
                _ if is_head(rest) => {
                    lhs = self.word(first);
                    self.alternative(lhs.iter().cloned().collect(), &after[1..], *location)?
                }
                (Token::Mark('|'), Some(lhs)) => self.alternative(vec![lhs.clone()], after, *location)?,
                (Token::Mark(';'), _) => after,
                // Bison allows declarations between rules.
                (Token::Directive(_), _) => {
                    let end = (1..rest.len())
                        .find(|&at| rest[at].0 == Token::Mark(';') || is_head(&rest[at..]))
                        .unwrap_or(rest.len());
                    self.token_declaration(&rest[..end]);
                    self.other_declaration(&rest[..end]);
                    &rest[end..]
                }
                _ => return Err(("expected a rule, such as `name: symbols ;`".into(), *location)),
            };
        }
        Ok(())
    }

    /// Reads one alternative, and returns what follows it. The `;` of a rule is optional.
    fn alternative<'t>(
        &mut self,
        lhs: Vec<Word>,
        mut rest: Tokens<'t>,
        opening: Location,
    ) -> Result<Tokens<'t>, Fault> {
        let (mut rhs, mut prec, mut action): (Vec<Word>, _, Option<usize>) = (Vec::new(), None, None);
        while let [first @ (token, location), after @ ..] = rest
            && !is_head(rest)
            && !matches!(token, Token::Mark('|' | ';'))
        {
            rest = after;
            match token {
                Token::Directive(name) if name == "prec" => {
                    prec = Some(
                        rest.first()
                            .and_then(|token| self.word(token))
                            .ok_or(("`%prec` needs a token".into(), *location))?,
                    );
                    rest = &rest[1..];
                }
                // `%empty`, `%dprec 1`, `%merge <f>`, and the `=` of very old actions.
                Token::Directive(_) | Token::Mark('=') => {}
                _ => {
                    self.mid_rule_actions.extend(action.take());
                    if *token == Token::Code {
                        action = Some(location.line);
                    } else {
                        rhs.push(
                            self.word(first).ok_or(("expected a symbol, an action, `|` or `;`".into(), *location))?,
                        );
                    }
                }
            }
        }
        let location = rhs.first().map_or(opening, |first| Location {
            to: rhs.iter().rfind(|word| word.location.line == first.location.line).map_or(0, |word| word.location.to),
            ..first.location
        });
        self.listing.rules.push(ListedRule { lhs, rhs, prec, location });
        Ok(rest)
    }

    fn finish(mut self) -> Result<Listing, Fault> {
        let defined =
            |rules: &[ListedRule]| rules.iter().map(|rule| rule.lhs[0].text.clone()).collect::<HashSet<String>>();
        let nonterminals = defined(&self.listing.rules);
        self.listing.start = self.listing.start.take().or(self.listing.rules.first().map(|rule| rule.lhs[0].clone()));
        // A rule that only recovers from errors takes the rules that use it along.
        let mut gone: HashSet<String> =
            HashSet::from(["error".to_owned()]).difference(&nonterminals).cloned().collect();
        while !gone.is_empty() {
            let before = defined(&self.listing.rules);
            let dropped = self
                .listing
                .rules
                .extract_if(.., |rule| rule.rhs.iter().any(|word| !word.quoted && gone.contains(&word.text)));
            self.error_alternatives.extend(dropped.map(|rule| rule.location.line));
            gone = &before - &defined(&self.listing.rules);
        }
        if self.listing.rules.is_empty() {
            return Err(("the file has no rules".into(), Location { line: 1, from: 0, to: 0 }));
        }
        // Bison lets `%prec` name a token without a level, which leaves the rule without one.
        let on_levels: HashSet<&String> =
            self.listing.levels.iter().flat_map(|(_, members)| members).map(|word| &word.text).collect();
        self.listing.rules.iter_mut().for_each(|rule| drop(rule.prec.take_if(|word| !on_levels.contains(&word.text))));
        let words = self.listing.rules.iter().flat_map(|rule| &rule.rhs);
        let undeclared = words.filter(|word| {
            !word.quoted && !nonterminals.contains(&word.text) && self.declared.insert(word.text.clone())
        });
        let notes = undeclared.map(|word| {
            format!(
                "`{}` on line {} is not declared and has no rules, so it is taken as a token",
                word.text, word.location.line
            )
        });
        self.listing.notes = notes.collect();
        for (lines, what) in [
            (&mut self.mid_rule_actions, "mid-rule actions"),
            (&mut self.error_alternatives, "alternatives that need `error`"),
        ] {
            lines.sort_unstable();
            lines.dedup();
            let lines: Vec<String> = lines.iter().map(usize::to_string).collect();
            self.listing.notes.extend((!lines.is_empty()).then(|| {
                format!("dropped the {what}, on line{} {}", if lines.len() > 1 { "s" } else { "" }, lines.join(", "))
            }));
        }
        Ok(self.listing)
    }
}

fn assoc(directive: &str) -> Option<Assoc> {
    Assoc::ALL
        .into_iter()
        .find(|assoc| assoc.keyword() == directive)
        .or((directive == "binary").then_some(Assoc::Nonassoc))
}
