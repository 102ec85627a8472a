//! Reading the top level of a grammar.

use precede_grammar::{Assoc, Method};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};

use super::attributes::misplaced;
use super::cursor::{Result, TokenCursor};
use super::external::extern_token;
use super::generics::{Generics, generics};
use super::{Attributes, File, Header, LevelDeclaration, TokenDeclaration, habits, rules, tokens};
use crate::diagnostic::{Diagnostic, closest};

const KEYWORDS: [&str; 12] = [
    "parser",
    "method",
    "error",
    "state",
    "skip",
    "token",
    "ignore_case",
    "extern",
    "left",
    "right",
    "nonassoc",
    "precedence",
];
/// Unlike the others, these do not end a level that lacks its `;`, since its tokens may have these names.
const LEXER_KEYWORDS: [&str; 3] = ["contextual", "pattern", "layout"];

/// Reads as much of a grammar as can be read.
pub(crate) fn parse(tokens: TokenStream, diagnostics: &mut Vec<Diagnostic>) -> File {
    let cursor = TokenCursor::new(tokens, Span::call_site());
    let header = Header {
        attributes: Attributes::default(),
        visibility: TokenStream::new(),
        name: None,
        generics: Generics::default(),
        place: cursor.place(),
        method: None,
        error_type: None,
        state: None,
        token_type: None,
        ignore_case: false,
    };
    let file = File {
        header,
        tokens: Vec::new(),
        pieces: Vec::new(),
        contextual: Vec::new(),
        layout: None,
        levels: Vec::new(),
        rules: Vec::new(),
        damaged: false,
    };
    let mut reader = Declarations { cursor, file, diagnostics, seen: Vec::new() };
    while !reader.cursor.is_empty() {
        if let Err(diagnostic) = reader.item() {
            reader.diagnostics.push(diagnostic);
            reader.file.damaged = true;
            reader.cursor.take_until(|cursor| cursor.is(";") || cursor.is_group(Delimiter::Brace));
            reader.cursor.position += usize::from(!reader.cursor.is_empty());
            reader.cursor.eat(";");
        }
    }
    if reader.seen.iter().all(|keyword| keyword != "parser") && reader.diagnostics.is_empty() {
        reader
            .diagnostics
            .push(Diagnostic::new(reader.file.header.place, "a grammar starts with its name: `parser Name;`"));
    }
    reader.file
}

struct Declarations<'a> {
    cursor: TokenCursor,
    file: File,
    diagnostics: &'a mut Vec<Diagnostic>,
    /// The keywords of the declarations that may stand only once.
    seen: Vec<Ident>,
}

impl Declarations<'_> {
    fn item(&mut self) -> Result<()> {
        let first = self.cursor.position == 0;
        self.cursor.open_fragment();
        let (attributes, special) = self.cursor.any_attributes(first)?;
        let mut visibility = TokenStream::new();
        let public = self.cursor.eat_word("pub");
        if let Some(word) = &public {
            visibility.extend([TokenTree::from(word.clone())]);
            visibility.extend(self.cursor.group(Delimiter::Parenthesis, "").ok().map(TokenTree::from));
        }
        let word = self.cursor.ident("a declaration or a rule")?;
        let keyword = word.to_string();
        // Keywords are not reserved: `left { … }` and `token: T { … }` are rules.
        let is_rule = self.cursor.is_group(Delimiter::Brace)
            || self.cursor.is("<")
            || (self.cursor.is(":") && !self.cursor.is("::"));
        if keyword == "extern"
            && let Some(TokenTree::Group(body)) = self.cursor.rest().first()
            && habits::is_extern_item(TokenCursor::inside(body).rest())
        {
            return Err(Diagnostic::new(word.span(), habits::EXTERN));
        }
        if is_rule {
            let is_inline = public.is_none() && attributes.inline;
            let allowed: &[&str] = if is_inline { &["allow", "inline"] } else { &["allow", "recover", "name"] };
            self.diagnostics.extend(misplaced(special, allowed));
            let attributes = Attributes { inline: is_inline, ..attributes };
            self.file.rules.push(rules::rule(&mut self.cursor, attributes, public.is_some(), word, self.diagnostics)?);
            return Ok(());
        }
        let keywords = || KEYWORDS.into_iter().chain(LEXER_KEYWORDS);
        if keywords().all(|known| known != keyword) {
            return Err(Diagnostic::new(
                word.span(),
                match closest(&keyword, keywords()) {
                    _ if let Some(advice) = habits::for_declaration(&keyword) => advice.into(),
                    _ if self.cursor.is("=") => format!("a rule has no `=`: write `{keyword} {{ … }}`"),
                    Some(meant) => format!("unknown declaration `{keyword}`; did you mean `{meant}`?"),
                    None => format!("expected a declaration, or a rule such as `{keyword}: Type {{ … }}`"),
                },
            ));
        }
        if let Some(public) = public.filter(|_| keyword != "parser") {
            self.diagnostics.push(Diagnostic::new(public.span(), "only the parser and its rules can be `pub`"));
        }
        self.diagnostics.extend(misplaced(
            special,
            match &*keyword {
                "token" => &["allow", "name", "verbatim", "bounded", "implicit"],
                "skip" => &["allow", "name", "joins_lines", "bounded"],
                _ => &["allow"],
            },
        ));
        if let Some(assoc) = Assoc::ALL.into_iter().find(|assoc| assoc.keyword() == keyword) {
            self.level(attributes, assoc)?;
        } else if keyword == "token" || keyword == "skip" {
            self.token(attributes, keyword == "token")?;
        } else if keyword == "pattern" {
            let name = tokens::name(&mut self.cursor, "the pattern's name")?;
            self.cursor.expect("=")?;
            let (text, place) = tokens::text(&mut self.cursor, self.diagnostics)?;
            self.file.pieces.push(tokens::Piece { allows: attributes.allows, name, text, place });
        } else if keyword == "contextual" {
            let members = tokens::members(&mut self.cursor)?;
            self.file.contextual.push(tokens::Contextual { place: word.span().into(), members });
        } else {
            if let Some(earlier) = self.seen.iter().find(|&earlier| *earlier == word) {
                let help = if keyword == "state" { "; put all that actions share into one struct" } else { "" };
                return Err(Diagnostic::new(word.span(), format!("`{keyword}` is declared twice{help}"))
                    .related(earlier.span(), "…and first here"));
            }
            self.seen.push(word.clone());
            if keyword == "extern" {
                return self.extern_tokens();
            }
            if keyword == "parser" {
                let name = self.cursor.ident("the parser's name")?;
                if !super::rust::is_name(&name.to_string()) {
                    return Err(Diagnostic::new(
                        name.span(),
                        format!("`{name}` is a Rust keyword, and cannot name a parser"),
                    ));
                }
                self.diagnostics
                    .extend((!first).then(|| Diagnostic::new(word.span(), "`parser` must be the first declaration")));
                let header = &mut self.file.header;
                (header.attributes, header.visibility, header.place, header.name) =
                    (attributes, visibility, name.span().into(), Some(name));
                header.generics = generics(&mut self.cursor).inspect_err(|_| header.name = None)?;
                if self.cursor.is_group(Delimiter::Parenthesis) {
                    let message = "a parser takes no arguments; put what actions share into `state name: Type;`";
                    return Err(Diagnostic::new(self.cursor.place(), message));
                }
            } else if keyword == "layout" {
                self.file.layout = Some(tokens::layout(&mut self.cursor, word.span().into())?);
            } else {
                self.setting(&keyword)?;
            }
        }
        // Carrying on without the `;` keeps the next declaration.
        if !self.cursor.eat(";") {
            let last = self.cursor.since(self.cursor.place()).end;
            if !matches!(self.cursor.rest().first(), None | Some(TokenTree::Ident(_))) && !self.cursor.is("#") {
                return self.cursor.expected("`;`");
            }
            self.diagnostics.push(Diagnostic::new(last, "expected `;` after this"));
        }
        Ok(())
    }

    fn setting(&mut self, keyword: &str) -> Result<()> {
        let (cursor, header) = (&mut self.cursor, &mut self.file.header);
        match keyword {
            "method" => {
                let Some(method) = Method::ALL.into_iter().find(|method| cursor.eat_word(method.keyword()).is_some())
                else {
                    return cursor.expected("`operator`, `simple` or `mixed`");
                };
                header.method = Some(method);
            }
            "error" => header.error_type = Some(cursor.ty()?),
            "state" => {
                let name = cursor.ident("a name for the state, as in `state env: Type;`")?;
                cursor.expect(":")?;
                header.state = Some((name, cursor.ty()?));
            }
            _ => header.ignore_case = true,
        }
        Ok(())
    }

    fn level(&mut self, attributes: Attributes, assoc: Assoc) -> Result<()> {
        let mut members = vec![self.cursor.reference()?];
        while !self.cursor.is(";")
            && !self.cursor.is_empty()
            && !KEYWORDS.iter().chain(&["pub"]).any(|word| self.cursor.is_word(word))
        {
            if self.cursor.is(",") {
                return Err(Diagnostic::new(
                    self.cursor.place(),
                    "the members of a level are separated by spaces, not commas",
                ));
            }
            members.push(self.cursor.reference()?);
        }
        self.file.levels.push(LevelDeclaration { attributes, assoc, members });
        Ok(())
    }

    fn token(&mut self, attributes: Attributes, named: bool) -> Result<()> {
        let mut name = None;
        if named {
            name = Some(tokens::name(&mut self.cursor, "the token's name")?);
            self.cursor.expect("=")?;
        }
        let definition = tokens::definition(&mut self.cursor, self.diagnostics)?;
        self.file.tokens.push(TokenDeclaration { attributes, name, definition });
        Ok(())
    }

    fn extern_tokens(&mut self) -> Result<()> {
        if self.cursor.eat_word("token").is_none() {
            return self.cursor.expected("`token`");
        }
        self.file.header.token_type = Some(self.cursor.ty()?);
        let mut body = TokenCursor::inside(&self.cursor.group(Delimiter::Brace, "`{`")?);
        while !body.is_empty() {
            match extern_token(&mut body, self.diagnostics) {
                Ok(token) => self.file.tokens.push(token),
                Err(diagnostic) => {
                    self.diagnostics.push(diagnostic);
                    self.file.damaged = true;
                    body.take_until(|cursor| cursor.is(","));
                }
            }
            body.eat(",");
        }
        Ok(())
    }
}
