//! The rules and levels of a yacc or Bison file, as Bison reads them.

mod declarations;
pub(crate) mod literals;
mod naming;
mod prune;
mod tokens;

use std::collections::{BTreeMap, BTreeSet, HashSet};

use precede_codegen::internal::Location;

use self::declarations::{Declarations, Name, Use};
use self::tokens::{Token, tokens};
use super::Fault;
use super::listing::Listing;

type Tokens<'a> = &'a [(Token, Location)];

#[derive(Clone)]
struct Rule {
    lhs: Use,
    rhs: Vec<Use>,
    prec: Option<Use>,
    location: Location,
}

/// What is dropped or done differently, with its lines.
#[derive(Default)]
struct Notes(BTreeMap<String, BTreeSet<usize>>);

impl Notes {
    fn add(&mut self, what: impl Into<String>, line: usize) {
        self.0.entry(what.into()).or_default().insert(line);
    }

    fn sentences(self) -> Vec<String> {
        let mut notes: Vec<(String, BTreeSet<usize>)> = self.0.into_iter().collect();
        notes.sort_by_key(|(_, lines)| lines.first().copied());
        let sentence = |(what, lines): (String, BTreeSet<usize>)| {
            let lines: Vec<String> = lines.iter().map(usize::to_string).collect();
            format!("{what}, on line{} {}", if lines.len() > 1 { "s" } else { "" }, lines.join(", "))
        };
        notes.into_iter().map(sentence).collect()
    }
}

#[derive(Default)]
struct YaccReader {
    declarations: Declarations,
    rules: Vec<Rule>,
    actions: usize,
    notes: Notes,
}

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
    let mut reader = YaccReader::default();
    for declaration in declarations.chunk_by(|_, (next, _)| !matches!(next, Token::Directive(_))) {
        reader.declarations.read(declaration, &mut reader.notes);
    }
    reader.rules(rules)?;
    reader.finish()
}

/// Whether a rule starts here.
fn is_head(tokens: Tokens<'_>) -> bool {
    matches!(tokens, [(Token::Name(_), _), (Token::Mark(':'), _), ..])
}

/// Whether a declaration starts here, which ends the rule before it.
fn is_declaration(tokens: Tokens<'_>) -> bool {
    let in_rules = ["prec", "empty", "dprec", "merge", "expect", "expect-rr", "expect_rr", "?"];
    matches!(tokens, [(Token::Directive(name), _), ..] if !in_rules.contains(&name.as_str()))
}

impl YaccReader {
    fn rules(&mut self, mut rest: Tokens<'_>) -> Result<(), Fault> {
        let mut lhs: Option<Use> = None;
        while let [(token, location), after @ ..] = rest {
            rest = match (token, &lhs) {
                (Token::Name(name), _) if is_head(rest) => {
                    let head = lhs.insert((Name::word(name), *location));
                    self.alternative(head, &after[1..], *location)?
                }
                (Token::Mark('|'), Some(lhs)) => self.alternative(lhs, after, *location)?,
                (Token::Mark(';'), _) => after,
                (Token::Directive(_), _) => {
                    let ends = |at: &usize| {
                        matches!(rest[*at].0, Token::Mark(';') | Token::Directive(_)) || is_head(&rest[*at..])
                    };
                    let end = (1..rest.len()).find(ends).unwrap_or(rest.len());
                    self.declarations.read(&rest[..end], &mut self.notes);
                    &rest[end..]
                }
                _ => return Err(("expected a rule, such as `name: symbols ;`".into(), *location)),
            };
        }
        Ok(())
    }

    /// Reads one alternative, and returns what follows it. The `;` of a rule is optional.
    fn alternative<'t>(&mut self, lhs: &Use, mut rest: Tokens<'t>, opening: Location) -> Result<Tokens<'t>, Fault> {
        let (mut rhs, mut prec, mut action): (Vec<Use>, Option<Use>, Option<Location>) = (Vec::new(), None, None);
        while let [(token, location), after @ ..] = rest
            && !is_head(rest)
            && !is_declaration(rest)
            && !matches!(token, Token::Mark('|' | ';'))
        {
            let (whole, line) = (std::mem::replace(&mut rest, after), location.line);
            match token {
                Token::Directive(name) if name == "prec" => {
                    let token = rest.first().and_then(|(token, location)| Some((Name::of(token)?, *location)));
                    let (name, _) = prec.insert(token.ok_or(("`%prec` needs a token".into(), *location))?);
                    self.declarations.tokens.insert(name.clone());
                    rest = &rest[1..];
                }
                Token::Directive(name) if name == "?" => self.notes.add("took the predicates as always true", line),
                Token::Directive(name) if name != "empty" => self.declarations.read(whole, &mut self.notes),
                // The `=` is that of very old actions.
                Token::Directive(_) | Token::Mark('=') | Token::Number(_) => {}
                _ => {
                    rhs.extend(action.take().map(|location| self.mid_rule_action(location)));
                    if let Token::Code { steers } = *token {
                        action = Some(*location);
                        if steers {
                            self.notes.add("dropped actions that steer the parser, as by YYERROR or YYACCEPT", line);
                        }
                    } else {
                        let name =
                            Name::of(token).ok_or(("expected a symbol, an action, `|` or `;`".into(), *location))?;
                        rhs.push((name, *location));
                    }
                }
            }
        }
        let location = rhs.first().map_or(opening, |&(_, first)| Location {
            to: rhs.iter().rfind(|(_, location)| location.line == first.line).map_or(0, |(_, location)| location.to),
            ..first
        });
        self.rules.push(Rule { lhs: lhs.clone(), rhs, prec, location });
        Ok(rest)
    }

    /// An empty rule, which comes before the rule that it stands in.
    fn mid_rule_action(&mut self, location: Location) -> Use {
        self.actions += 1;
        let lhs = (Name::Action(self.actions), location);
        self.rules.push(Rule { lhs: lhs.clone(), rhs: Vec::new(), prec: None, location });
        lhs
    }

    fn finish(self) -> Result<Listing, Fault> {
        let Self { mut declarations, mut rules, mut notes, .. } = self;
        let (mut levels, mut starts) =
            (std::mem::take(&mut declarations.levels), std::mem::take(&mut declarations.starts));
        let in_rules = rules.iter_mut().flat_map(|rule| rule.rhs.iter_mut().chain(&mut rule.prec));
        for (name, _) in in_rules.chain(levels.iter_mut().flat_map(|(_, members)| members)) {
            *name = declarations.resolve(name);
        }
        if starts.is_empty() {
            starts.extend(rules.iter().find(|rule| matches!(rule.lhs.0, Name::Word(_))).map(|rule| rule.lhs.clone()));
        }
        let defined: HashSet<Name> = rules.iter().map(|rule| rule.lhs.0.clone()).collect();
        if let Some((Name::Word(name), location)) =
            rules.iter().map(|rule| &rule.lhs).find(|(name, _)| declarations.tokens.contains(name))
        {
            return Err((format!("`{name}` is declared as a token, so it cannot have rules"), *location));
        }
        let (barren, error) = (&declarations.nonterminals - &defined, &HashSet::from([Name::word("error")]) - &defined);
        for (names, what) in [
            (barren, "dropped the alternatives that derive no text"),
            (
                error,
                "`.recovering()` needs no error rules, and `#[recover(…)]` gives a broken phrase its value: dropped the alternatives that need `error`",
            ),
        ] {
            prune::without(&mut rules, &names, &starts).into_iter().for_each(|line| notes.add(what, line));
        }
        let mut known: HashSet<Name> = defined.iter().chain(&declarations.tokens).cloned().collect();
        known.extend(["YYEOF", "YYUNDEF"].map(Name::word));
        for (name, location) in rules.iter().flat_map(|rule| &rule.rhs) {
            if let (Name::Word(word), true) = (name, known.insert(name.clone())) {
                notes
                    .add(format!("took `{word}` as a token, since it is not declared and has no rules"), location.line);
            }
        }
        prune::without_end(&mut rules, &mut starts, &mut notes);
        let is_gone = |(name, _): &&Use| defined.contains(name) && rules.iter().all(|rule| rule.lhs.0 != *name);
        if let Some((_, location)) = starts.iter().find(is_gone) {
            let causes = "`error`, a nonterminal without rules, or more after the end of the input";
            return Err((format!("this start symbol derives no text: each alternative needs {causes}"), *location));
        } else if rules.is_empty() {
            return Err(("the file has no rules".into(), Location { line: 1, from: 0, to: 0 }));
        }
        declarations.levels = levels;
        Ok(Listing { notes: notes.sentences(), ..naming::listing(&rules, &starts, &declarations, &defined) })
    }
}
