//! One grammar written for each tool, with actions that count its phrases.

use std::fmt::Write;
use std::path::PathBuf;
use std::process::Command;

use precede_reference::cfg::{Cfg, Rule};

/// A phrase counts 1 and the phrases in it. Terminals in capitals are named tokens, and others literals.
pub struct Counting<'a> {
    cfg: &'a Cfg,
    by_symbol: Vec<Vec<usize>>,
    counted: Counted,
}

/// Which phrases count.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Counted {
    /// There are no values and no actions.
    None,
    /// Any rule of one symbol hands its value on. That of a token is 1.
    AllButSingles,
    /// A rule such as `Sum → Product` hands its value on, as yacc's default action does.
    AllButUnits,
    All,
}

/// For each symbol, the number by which Bison's parser knows it, if it is a terminal.
pub fn bison_codes(cfg: &Cfg) -> Vec<i32> {
    let mut codes = vec![-1; cfg.names.len()];
    cfg.terminals().into_iter().zip(258..).for_each(|(terminal, code)| codes[terminal] = code);
    codes
}

pub fn out_dir() -> PathBuf {
    std::env::var_os("OUT_DIR").expect("Cargo runs build scripts").into()
}

impl<'a> Counting<'a> {
    pub fn new(cfg: &'a Cfg, counted: Counted) -> Self {
        Self { cfg, by_symbol: cfg.rules_by_symbol(), counted }
    }

    fn has_value(&self, symbol: usize) -> bool {
        !self.by_symbol[symbol].is_empty()
    }

    /// A symbol or a level as Precede and LALRPOP write it.
    pub fn spell(&self, name: &str) -> String {
        let is_literal = !name.starts_with(|c: char| c.is_ascii_uppercase());
        if is_literal { format!("{:?}", name.trim_matches('\'')) } else { name.into() }
    }

    /// `None` if the rule needs no action.
    fn sum(&self, rule: &Rule, value: impl Fn(usize) -> String) -> Option<String> {
        let children: Vec<usize> = (0..rule.rhs.len()).filter(|&at| self.has_value(rule.rhs[at])).collect();
        let is_unit = (rule.rhs.len(), children.len()) == (1, 1);
        let counts = match self.counted {
            Counted::None => false,
            Counted::AllButSingles => rule.rhs.len() != 1,
            Counted::AllButUnits => !is_unit,
            Counted::All => true,
        };
        counts.then(|| children.into_iter().fold("1".into(), |sum, at| format!("{sum} + {}", value(at))))
    }

    /// The rules, with `open` between a rule's type and its alternatives and `close` after them.
    fn rules(&self, [open, close]: [&str; 2], bind: fn(usize, &str) -> String) -> String {
        let (mut text, ty) = (String::new(), if self.counted == Counted::None { "" } else { ": usize" });
        for (symbol, rules) in self.by_symbol.iter().enumerate().filter(|(_, rules)| !rules.is_empty()) {
            let visibility = if symbol == self.cfg.start() { "pub " } else { "" };
            writeln!(text, "{visibility}{}{ty} {open}", self.cfg.names[symbol]).unwrap();
            for rule in rules.iter().map(|&rule| &self.cfg.rules[rule]) {
                let sum = self.sum(rule, |at| format!("x{at}"));
                text.extend(rule.prec.iter().map(|name| format!("#[prec({})] ", self.spell(name))));
                for (at, &symbol) in rule.rhs.iter().enumerate() {
                    let name = self.spell(&self.cfg.names[symbol]);
                    write!(text, "{} ", if sum.is_some() && self.has_value(symbol) { bind(at, &name) } else { name })
                        .unwrap();
                }
                let sum = sum.or_else(|| rule.rhs.is_empty().then(|| "()".into()));
                writeln!(text, "{},", sum.map(|sum| format!("=> {sum}")).unwrap_or_default()).unwrap();
            }
            writeln!(text, "{close}").unwrap();
        }
        text
    }

    /// A `grammar!` with these declarations.
    pub fn precede(&self, name: &str, declarations: &str) -> String {
        let level = |(keyword, members): &(String, Vec<String>)| {
            format!("{keyword} {};\n", members.iter().map(|name| self.spell(name)).collect::<Vec<_>>().join(" "))
        };
        let levels: String = self.cfg.levels.iter().map(level).collect();
        let rules = self.rules(["{", "}"], |at, name| format!("x{at}:{name}"));
        format!("precede::grammar! {{\n#[allow(unused)] pub parser {name};\n{declarations}\n{levels}{rules}}}\n")
    }

    /// The rules alone. LALRPOP has nothing like yacc's levels.
    pub fn lalrpop(&self) -> String {
        assert!(self.cfg.levels.is_empty());
        self.rules(["= {", "};"], |at, name| format!("<x{at}:{name}>"))
    }

    /// Builds and links Bison's pure parser, `int {name}parse(void *lexer, size_t *count)`.
    /// `lexer` is C that declares or defines `int next_token(void *lexer)`.
    pub fn link_bison(&self, name: &str, lexer: &str) {
        let (cfg, codes) = (self.cfg, bison_codes(self.cfg));
        let spell = |name: &String| match cfg.names.iter().position(|other| other == name) {
            Some(symbol) => format!("S{symbol}"),
            None => name.clone(),
        };
        let mut text = format!(
            "%define api.pure full\n%define api.prefix {{{name}}}\n%define api.value.type {{size_t}}\n\
             %define lr.type ielr\n%param {{void *lexer}}\n%parse-param {{size_t *count}}\n\
             %code requires {{#include <stddef.h>\n}}\n\
             %code {{\n{lexer}\n#define {name}lex(value, lexer) (*(value) = 1, next_token(lexer))\n#define {name}error(...)\n}}\n"
        );
        text.extend(cfg.terminals().into_iter().map(|symbol| format!("%token S{symbol} {}\n", codes[symbol])));
        for (keyword, members) in &cfg.levels {
            writeln!(text, "%{keyword} {}", members.iter().map(spell).collect::<Vec<_>>().join(" ")).unwrap();
        }
        let result = if self.counted == Counted::None { "" } else { "{ *count = $1; }" };
        writeln!(text, "%%\nwhole: S{} {result};", cfg.start()).unwrap();
        for rule in &cfg.rules {
            let rhs: String = rule.rhs.iter().map(|symbol| format!(" S{symbol}")).collect();
            let prec = rule.prec.as_ref().map(|name| format!(" %prec {}", spell(name))).unwrap_or_default();
            let action = self.sum(rule, |at| format!("${}", at + 1)).map(|sum| format!(" {{ $$ = {sum}; }}"));
            writeln!(text, "S{}:{rhs}{prec}{};", rule.lhs, action.unwrap_or_default()).unwrap();
        }
        let [source, output] = ["y", "c"].map(|extension| out_dir().join(name).with_extension(extension));
        std::fs::write(&source, text).expect("the target folder is writable");
        let mut bison = Command::new("bison");
        bison.args(["-Werror=conflicts-sr", "-Werror=conflicts-rr", "-o"]).args([&output, &source]);
        assert!(bison.status().expect("the benchmarks need `bison` to be installed").success());
        cc::Build::new().file(output).warnings(false).compile(name);
    }
}
