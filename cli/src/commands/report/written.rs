//! The reference for a grammar in Precede's own language, with its shorthand kept.

use std::collections::HashMap;

use precede_codegen::internal::{Form, Model, Outline, OutlinedRule, Text};
use precede_grammar::Grammar;
use proc_macro2::TokenStream;

use super::comments::Comments;
use super::html::anchor;
use super::lexicon::Lexicon;
use super::reference::{Kind, Level, Phrase, Reference, Rule, Shape, Word};

pub(super) fn reference(tokens: &TokenStream, model: &Model, grammar: &Grammar) -> Reference {
    let (outline, comments) = (Outline::read(tokens.clone()), Comments::new(tokens));
    let lexicon = Lexicon::new(&outline, model, &comments);
    let rules = outline.rules.iter().map(|rule| (rule.name.as_str(), anchor("rule", &rule.name))).collect();
    let top = Scope { lexicon: &lexicon, rules: &rules, parameters: &[] };
    let (mut levels, mut positions) = (Vec::new(), HashMap::new());
    for (assoc, members, place) in &outline.levels {
        positions.extend(members.iter().map(|member| (top.identity(member), levels.len())));
        let members = members.iter().map(|member| top.word(member)).collect();
        levels.push(Level { assoc: *assoc, members, docs: comments.at(*place) });
    }
    let rule = |rule: &OutlinedRule| {
        let scope = Scope { parameters: &rule.parameters, ..top };
        let (mut branches, mut footnotes) = (Vec::new(), Vec::new());
        for (items, prec, place) in &rule.alternatives {
            let mut shapes: Vec<Shape> = items.iter().map(|item| scope.shape(item)).collect();
            if let Some(prec) = prec {
                shapes.push(Shape::Word(Word::prec(&top.text(prec), positions.get(&top.identity(prec)).copied())));
            }
            if let Some(docs) = Some(comments.at(*place)).filter(|docs| !docs.trim().is_empty()) {
                footnotes.push(docs);
                shapes.push(Shape::Word(Word::new(Kind::Note, format!("note {}", footnotes.len()), None)));
            }
            branches.push(Shape::Sequence(shapes));
        }
        Rule {
            name: rule.name.clone(),
            anchor: anchor("rule", &rule.name),
            parameters: rule.parameters.clone(),
            is_entry: grammar.starts().iter().any(|&start| grammar.name(start) == rule.name),
            is_inline: rule.inline,
            docs: comments.at(rule.place),
            footnotes,
            shape: Shape::Choice(branches),
            starts: vec![rule.place.into()],
        }
    };
    let name = model.header.name.as_ref();
    Reference {
        title: name.map(|name| name.to_string().trim_start_matches("r#").into()).unwrap_or_default(),
        docs: name.map(|name| comments.at(name.span().into())).unwrap_or_default(),
        rules: outline.rules.iter().map(rule).collect(),
        levels,
        tokens: lexicon.tokens,
        remarks: lexicon.remarks,
    }
}

/// What the names in one rule mean.
#[derive(Clone, Copy)]
struct Scope<'a> {
    lexicon: &'a Lexicon,
    /// With their anchors.
    rules: &'a HashMap<&'a str, String>,
    parameters: &'a [String],
}

impl Scope<'_> {
    fn shape(&self, form: &Form) -> Shape {
        let optional = |shape: Shape| Shape::Optional(Box::new(shape));
        match form {
            Form::Text(_) | Form::Name(..) => Shape::Word(self.word(form)),
            Form::Optional(inner) => optional(self.shape(inner)),
            Form::Group(alternatives) => {
                let sequence = |forms: &Vec<Form>| Shape::Sequence(forms.iter().map(|form| self.shape(form)).collect());
                Shape::Choice(alternatives.iter().map(sequence).collect())
            }
            Form::List { item, separator, may_be_empty, trailing } => {
                let between = separator.as_ref().map_or(Shape::Sequence(Vec::new()), |separator| self.shape(separator));
                let mut list = Shape::Loop(Box::new(self.shape(item)), Box::new(between));
                if let Some(separator) = separator.as_ref().filter(|_| *trailing) {
                    // Drawn twice, lists within separators would double the diagram at each depth.
                    let last =
                        if has_list(separator) { Shape::Word(self.word(separator)) } else { self.shape(separator) };
                    list = Shape::Sequence(vec![list, optional(last)]);
                }
                if *may_be_empty { optional(list) } else { list }
            }
        }
    }

    /// One box, which spells out any shorthand.
    fn word(&self, form: &Form) -> Word {
        match form {
            Form::Text(text) => self.lexicon.written(text),
            Form::Name(name, arguments) if arguments.is_empty() => self.named(name),
            _ => {
                let mut phrase = Phrase::default();
                self.spell(form, &mut phrase);
                Word { kind: Kind::Rule, phrase }
            }
        }
    }

    fn named(&self, name: &str) -> Word {
        match self.rules.get(name) {
            _ if self.parameters.iter().any(|parameter| parameter == name) => Word::new(Kind::Parameter, name, None),
            Some(anchor) => Word::new(Kind::Rule, name, Some(anchor.clone())),
            None => self.lexicon.named(name).unwrap_or_else(|| Word::new(Kind::Note, name, None)),
        }
    }

    fn text(&self, form: &Form) -> String {
        self.word(form).phrase.0.into_iter().map(|(text, _)| text).collect()
    }

    /// One key for all the ways to refer to a member of a level.
    fn identity(&self, form: &Form) -> String {
        self.word(form).phrase.anchors().next().map_or_else(|| self.text(form), String::from)
    }

    fn spell(&self, form: &Form, phrase: &mut Phrase) {
        let spell_all = |forms: &[Form], between: &str, phrase: &mut Phrase| {
            for (position, form) in forms.iter().enumerate() {
                phrase.push(if position == 0 { "" } else { between });
                self.spell(form, phrase);
            }
        };
        match form {
            Form::Text(text) => phrase.0.extend(self.lexicon.written(text).phrase.0.into_iter().map(|(shown, to)| {
                (if let Text::Literal(literal) = text { format!("{literal:?}") } else { shown }, to)
            })),
            Form::Name(name, arguments) => {
                phrase.0.extend(self.named(name).phrase.0);
                if !arguments.is_empty() {
                    phrase.push("<");
                    spell_all(arguments, ", ", phrase);
                    phrase.push(">");
                }
            }
            Form::Optional(inner) => {
                self.spell(inner, phrase);
                phrase.push("?");
            }
            Form::List { item, separator, may_be_empty, trailing } => {
                let mark = if *may_be_empty { "*" } else { "+" };
                self.spell(item, phrase);
                let Some(separator) = separator else { return phrase.push(mark) };
                phrase.push(&format!(" {mark}{mark} "));
                self.spell(separator, phrase);
                phrase.push(if *trailing { "?" } else { "" });
            }
            Form::Group(alternatives) => {
                for (position, forms) in alternatives.iter().enumerate() {
                    phrase.push(if position == 0 { "(" } else { " | " });
                    spell_all(forms, " ", phrase);
                }
                phrase.push(")");
            }
        }
    }
}

fn has_list(form: &Form) -> bool {
    match form {
        Form::Text(_) | Form::Name(..) => false,
        Form::Optional(inner) => has_list(inner),
        Form::List { .. } => true,
        Form::Group(alternatives) => alternatives.iter().flatten().any(has_list),
    }
}
