//! A plain context-free grammar with yacc's levels.

use std::fmt::Write;

use crate::Rng;

#[derive(Clone, Debug, Default)]
pub struct Cfg {
    /// A symbol is an index into this. One without rules is a terminal.
    pub names: Vec<String>,
    /// The first rule's left side is the start.
    pub rules: Vec<Rule>,
    /// The keyword and the members of each level, loosest first.
    pub levels: Vec<(String, Vec<String>)>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub lhs: usize,
    pub rhs: Vec<usize>,
    pub prec: Option<String>,
}

impl Cfg {
    /// Reads well-formed `.bnf`, with one line for each rule.
    pub fn from_bnf(text: &str) -> Self {
        let mut cfg = Self::default();
        for line in text.lines().filter(|line| !line.trim().is_empty() && !line.starts_with('#')) {
            let words: Vec<&str> = line.split_whitespace().collect();
            if let Some(keyword) = words[0].strip_prefix('%') {
                cfg.levels.push((keyword.into(), words[1..].iter().map(ToString::to_string).collect()));
                continue;
            }
            let lhs = cfg.symbol(words[0]);
            for alternative in words[2..].split(|&word| word == "|") {
                let mut parts = alternative.split(|&word| word == "%prec");
                let rhs =
                    parts.next().unwrap().iter().filter(|&&word| word != "ε").map(|word| cfg.symbol(word)).collect();
                cfg.rules.push(Rule { lhs, rhs, prec: parts.next().map(|words| words[0].into()) });
            }
        }
        cfg
    }

    pub fn symbol(&mut self, name: &str) -> usize {
        self.names.iter().position(|other| other == name).unwrap_or_else(|| {
            self.names.push(name.into());
            self.names.len() - 1
        })
    }

    pub fn start(&self) -> usize {
        self.rules[0].lhs
    }

    /// The numbers of each symbol's rules.
    pub fn rules_by_symbol(&self) -> Vec<Vec<usize>> {
        let mut by_symbol = vec![Vec::new(); self.names.len()];
        self.rules.iter().enumerate().for_each(|(index, rule)| by_symbol[rule.lhs].push(index));
        by_symbol
    }

    pub fn is_terminal(&self, symbol: usize) -> bool {
        self.rules.iter().all(|rule| rule.lhs != symbol)
    }

    pub fn terminals(&self) -> Vec<usize> {
        (0..self.names.len()).filter(|&symbol| self.is_terminal(symbol)).collect()
    }

    /// Whether a test gives this rule no action. Two in three unit and empty rules have none, and can be fused.
    pub fn is_silent(&self, rule: usize) -> bool {
        self.rules[rule].rhs.len() < 2 && !rule.is_multiple_of(3)
    }

    /// The height of each symbol's lowest tree, if it has one.
    pub fn heights(&self) -> Vec<Option<usize>> {
        let mut heights: Vec<Option<usize>> =
            (0..self.names.len()).map(|symbol| self.is_terminal(symbol).then_some(0)).collect();
        for height in 1..=self.names.len() {
            let before = heights.clone();
            for rule in self.rules.iter().filter(|rule| rule.rhs.iter().all(|&symbol| before[symbol].is_some())) {
                heights[rule.lhs].get_or_insert(height);
            }
            if before == heights {
                break;
            }
        }
        heights
    }

    pub fn nullable(&self) -> Vec<bool> {
        let mut nullable = vec![false; self.names.len()];
        while let Some(rule) =
            self.rules.iter().find(|rule| !nullable[rule.lhs] && rule.rhs.iter().all(|&symbol| nullable[symbol]))
        {
            nullable[rule.lhs] = true;
        }
        nullable
    }

    /// Whether every symbol is reachable and derives something.
    pub fn is_reduced(&self) -> bool {
        let mut reached = vec![self.start()];
        for _ in &self.names {
            reached.extend(
                self.rules
                    .iter()
                    .filter(|rule| reached.contains(&rule.lhs))
                    .flat_map(|rule| rule.rhs.clone())
                    .collect::<Vec<_>>(),
            );
            reached.sort_unstable();
            reached.dedup();
        }
        reached.len() == self.names.len() && self.heights().iter().all(Option::is_some)
    }

    /// Random sentences, each of about `size` free choices.
    pub fn sentences(&self, rng: &mut Rng, count: usize, size: usize) -> Vec<Vec<usize>> {
        let (heights, by_symbol) = (self.heights(), self.rules_by_symbol());
        let sentence = |_| {
            let (mut sentence, mut pending, mut choices) = (Vec::new(), vec![self.start()], rng.below(size + 1));
            while let Some(symbol) = pending.pop() {
                if by_symbol[symbol].is_empty() {
                    sentence.push(symbol);
                    continue;
                }
                let allowed = |rule: &&Rule| {
                    rule.rhs
                        .iter()
                        .all(|&child| heights[child].is_some() && (choices > 0 || heights[child] < heights[symbol]))
                };
                let rules: Vec<&Rule> =
                    by_symbol[symbol].iter().map(|&rule| &self.rules[rule]).filter(allowed).collect();
                // The longer of two picks, or most sentences would be tiny.
                let rule = [rng.pick(&rules), rng.pick(&rules)].into_iter().max_by_key(|rule| rule.rhs.len()).unwrap();
                pending.extend(rule.rhs.iter().rev());
                choices = choices.saturating_sub(1);
            }
            sentence
        };
        (0..count).map(sentence).collect()
    }

    /// All strings of terminals, shortest first, up to the last length that fits in `limit` strings.
    pub fn short_strings(&self, limit: usize) -> Vec<Vec<usize>> {
        let terminals = self.terminals();
        let (mut all, mut longest) = (vec![Vec::new()], vec![Vec::new()]);
        while !terminals.is_empty() && longest[0].len() < 10 && all.len() + longest.len() * terminals.len() <= limit {
            longest = longest
                .iter()
                .flat_map(|string| terminals.iter().map(move |&next| [&string[..], &[next]].concat()))
                .collect();
            all.extend(longest.clone());
        }
        all
    }

    pub fn text(&self, sentence: &[usize]) -> String {
        sentence.iter().map(|&symbol| self.names[symbol].as_str()).collect::<Vec<_>>().join(" ")
    }

    pub fn to_bnf(&self) -> String {
        let mut text: String =
            self.levels.iter().map(|(keyword, members)| format!("%{keyword} {}\n", members.join(" "))).collect();
        for rule in &self.rules {
            let rhs = if rule.rhs.is_empty() { "ε".into() } else { self.text(&rule.rhs) };
            let prec = rule.prec.as_ref().map(|name| format!(" %prec {name}")).unwrap_or_default();
            writeln!(text, "{} -> {rhs}{prec}", self.names[rule.lhs]).unwrap();
        }
        text
    }

    /// The levels and rules in the grammar language. `rule_type` is what follows a rule's name,
    /// and `action` makes what follows an alternative from its number and its symbols' values.
    /// About half of the tokens are never bound, so that tokens with and without values meet.
    pub fn to_precede(
        &self,
        rule_type: impl Fn(usize) -> String,
        action: impl Fn(usize, &[String]) -> Option<String>,
    ) -> String {
        let spell = |name: &String| match self.names.iter().position(|other| other == name) {
            Some(symbol) if self.is_terminal(symbol) => format!("{name:?}"),
            _ => name.clone(),
        };
        let mut text = String::from("skip r\" +\";\n");
        for (keyword, members) in &self.levels {
            writeln!(
                text,
                "#[allow(dead_code)] {keyword} {};",
                members.iter().map(spell).collect::<Vec<_>>().join(" ")
            )
            .unwrap();
        }
        for (symbol, rules) in self.rules_by_symbol().iter().enumerate().filter(|(_, rules)| !rules.is_empty()) {
            writeln!(
                text,
                "{}{}{} {{",
                if symbol == self.start() { "pub " } else { "" },
                self.names[symbol],
                rule_type(symbol)
            )
            .unwrap();
            for &number in rules {
                let rule = &self.rules[number];
                let bound = |symbol: usize| !self.is_terminal(symbol) || (symbol + self.rules.len()).is_multiple_of(2);
                let value = |(at, &symbol)| if bound(symbol) { format!("x{at}") } else { spell(&self.names[symbol]) };
                let values: Vec<String> = rule.rhs.iter().enumerate().map(value).collect();
                let action = action(number, &values);
                text.extend(rule.prec.iter().map(|name| format!("#[prec({})] ", spell(name))));
                for (value, &symbol) in values.iter().zip(&rule.rhs) {
                    text.extend((action.is_some() && bound(symbol)).then(|| format!("{value}:")));
                    write!(text, "{} ", spell(&self.names[symbol])).unwrap();
                }
                writeln!(
                    text,
                    "{},",
                    action
                        .or(rule.rhs.is_empty().then(|| "()".into()))
                        .map(|action| format!("=> {action}"))
                        .unwrap_or_default()
                )
                .unwrap();
            }
            text += "}\n";
        }
        text
    }

    /// The declarations and rules for Bison. `action` makes a rule's action from its number.
    pub fn to_yacc(&self, action: impl Fn(usize) -> String) -> String {
        let mut text = String::from("%define lr.type ielr\n");
        text.extend(
            self.terminals().iter().map(|&symbol| format!("%token {} {}\n", self.names[symbol], 1000 + symbol)),
        );
        text.extend(self.levels.iter().map(|(keyword, members)| format!("%{keyword} {}\n", members.join(" "))));
        text += "%%\n";
        for (number, rule) in self.rules.iter().enumerate() {
            let prec = rule.prec.as_ref().map(|name| format!("%prec {name}")).unwrap_or_default();
            writeln!(text, "{}: {} {prec} {{ {} }};", self.names[rule.lhs], self.text(&rule.rhs), action(number))
                .unwrap();
        }
        text + "%%\n"
    }
}
