//! Problems in words, in the user's own names.

mod conflicts;
mod fixes;
mod text;

use std::fmt::Write;

use precede_grammar::{
    Analysis, CollectVec, Conflict, Defect, Fact, Grammar, Method, Order, Problem, Relation, RuleId, Symbol, Table,
    advise,
};

use self::conflicts::Case;
pub use self::text::Written;

/// The notation in which fixes are suggested.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Dialect {
    /// The language of `grammar!`.
    Precede,
    /// `.bnf` and yacc.
    Yacc,
}

/// What a message points at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    /// A rule.
    Rule(RuleId),
    /// The definition of a symbol.
    Symbol(Symbol),
    /// The grammar as a whole.
    Grammar,
}

/// One message.
#[derive(Clone, Debug)]
pub struct Explanation {
    /// Where it belongs.
    pub subject: Subject,
    /// The other rule involved.
    pub other: Option<Subject>,
    /// For a conflict, the top of the stack and the next token.
    pub symbols: Vec<Symbol>,
    /// The text, of one or more lines.
    pub message: String,
}

/// How many symbols or rules a message lists before it just counts them.
const MAX_LISTED: usize = 12;

/// Explains why an analysis has no plan, with one message for each cause.
pub fn explain(grammar: &Grammar, analysis: &Analysis, text: &Written) -> Vec<Explanation> {
    let (writer, cases) = (Writer { grammar, text }, cases(grammar, analysis, text));
    let mut conflicts = 0..;
    let method = analysis.table.method().keyword();
    let about = |rule: RuleId, other: Option<RuleId>, message: String| Explanation {
        subject: Subject::Rule(rule),
        other: other.map(Subject::Rule),
        symbols: Vec::new(),
        message,
    };
    let (mut explanations, mut clashes) = (Vec::new(), Vec::new());
    for problem in &analysis.problems {
        let show = |rule: RuleId| show_rule(grammar, rule, None);
        explanations.push(match *problem {
            Problem::Defect(ref defect) => writer.defect(defect),
            Problem::EmptyRule(rule) => {
                about(rule, None, format!("the {method} method allows no empty rule, and `{}` is one", show(rule)))
            }
            Problem::AdjacentNonterminals(rule, a, b) => {
                let (a, b) = (grammar.name(a), grammar.name(b));
                about(
                    rule,
                    None,
                    format!(
                        "the operator method allows no adjacent nonterminals, and `{}` has `{a}` next to `{b}`",
                        show(rule)
                    ),
                )
            }
            Problem::SharedHandle(first, second) => {
                let (a, b) = (show(first), show(second));
                about(
                    second,
                    Some(first),
                    format!(
                        "conflict: the {method} method cannot tell `{b}` from `{a}`, since the same handle fits both"
                    ),
                )
            }
            Problem::Clash(left, right) => {
                clashes.push((left, right));
                continue;
            }
            Problem::Conflict(_) => match conflicts.next().filter(|&index| !writer.is_covered(&cases, index)) {
                Some(index) => writer.conflict(&cases[index]),
                None => continue,
            },
            Problem::TooLarge => Explanation {
                subject: Subject::Grammar,
                other: None,
                symbols: Vec::new(),
                message:
                    "the grammar is too large to analyse, or needs too many states; split it into smaller grammars"
                        .into(),
            },
        });
    }
    explanations.extend(writer.clashes(analysis, &clashes, &cases));
    if let Some(alternative) = analysis.alternative {
        let advice = if text.dialect == Dialect::Precede { "remove the `method` line" } else { "leave out `--method`" };
        for explanation in &mut explanations {
            explanation.message +=
                &format!("\nhelp: the {} method takes this grammar as it is; {advice}", alternative.keyword());
        }
    }
    explanations
}

/// The conflicts that stop the method, or else those beneath a textbook method's clashes.
fn cases<'a>(grammar: &Grammar, analysis: &'a Analysis, text: &Written) -> Vec<Case<'a>> {
    let conflict =
        |problem: &'a Problem| if let Problem::Conflict(conflict) = problem { Some(&**conflict) } else { None };
    let mut conflicts: Vec<&Conflict> = analysis.problems.iter().filter_map(conflict).collect_vec();
    if conflicts.is_empty() {
        conflicts.extend(&analysis.underlying);
    }
    let advice = if conflicts.is_empty() {
        Vec::new()
    } else {
        advise(grammar, Some(analysis.table.method()), &text.authorship)
    };
    conflicts.into_iter().zip(advice).map(|(conflict, advice)| Case { conflict, advice }).collect_vec()
}

/// `A -> x y z`, with a `•` before the symbol at `dot`.
pub fn show_rule(grammar: &Grammar, rule: RuleId, dot: Option<usize>) -> String {
    let rule = grammar.rule(rule);
    let mut words: Vec<&str> = rule.rhs.iter().map(|&symbol| grammar.name(symbol)).collect_vec();
    match dot {
        _ if words.is_empty() => words.push("ε"),
        Some(dot) => words.insert(dot, "•"),
        None => {}
    }
    format!("{} -> {}", grammar.name(rule.lhs), words.join(" "))
}

/// Why a fact puts its relation between the symbols named `left` and `right`.
pub fn show_fact(table: &Table, fact: &Fact, left: &str, right: &str) -> String {
    let (grammar, (x, y)) = (table.grammar(), fact.neighbours);
    let rule = fact.rule.map_or_else(
        || format!("$ {} $", grammar.name(if x == Symbol::END { y } else { x })),
        |rule| show_rule(grammar, rule, None),
    );
    rule + &show_inference(table, fact, left, right)
}

/// What [`show_fact`] says after the rule.
pub fn show_inference(table: &Table, fact: &Fact, left: &str, right: &str) -> String {
    let grammar = table.grammar();
    let (x, y) = fact.neighbours;
    let name = |symbol: Symbol| grammar.name(symbol);
    let mut text = String::new();
    let (starts, ends) = if table.method() == Method::Operator { ("leading", "trailing") } else { ("head", "tail") };
    match fact.relation {
        Relation::Equal => {}
        Relation::Less => text += &format!(", and {} is in {starts}({})", right, name(y)),
        Relation::Greater if fact.after_empty_rule => {
            text += &format!(", where {} can start with an empty rule before {}", name(y), right)
        }
        Relation::Greater => {
            text += &format!(", and {} is in {ends}({})", left, name(x));
            if !grammar.is_terminal(y) {
                text += &format!(", which {} can follow", right);
            }
        }
    }
    text
}

fn listing(items: impl ExactSizeIterator<Item = String>) -> String {
    let more = items.len().saturating_sub(MAX_LISTED);
    let shown = items.take(MAX_LISTED).collect_vec().join(", ");
    if more == 0 { shown } else { format!("{shown} and {more} more") }
}

/// The cells in which the rules of the same nonterminals clash.
struct Clashes<'a> {
    owners: Vec<Symbol>,
    cells: Vec<(Symbol, Symbol)>,
    /// A reason for each relation in the first cell.
    facts: Vec<&'a Fact>,
}

struct Writer<'a> {
    grammar: &'a Grammar,
    text: &'a Written,
}

impl Writer<'_> {
    fn words(&self, symbols: &[Symbol]) -> Vec<String> {
        symbols.iter().map(|&symbol| self.grammar.name(symbol).to_owned()).collect_vec()
    }

    fn quoted(&self, symbols: &[Symbol]) -> String {
        listing(symbols.iter().map(|&symbol| format!("`{}`", self.grammar.name(symbol))))
    }

    fn defect(&self, defect: &Defect) -> Explanation {
        let (subject, message) = match defect {
            Defect::DerivesNothing(symbols) => {
                let needs =
                    if symbols.len() == 1 { "itself again".into() } else { format!("one of {}", self.quoted(symbols)) };
                let name = self.grammar.name(symbols[0]);
                (
                    Subject::Symbol(symbols[0]),
                    format!(
                        "`{name}` derives no text: every alternative needs {needs}; add one that ends the recursion"
                    ),
                )
            }
            Defect::Cycle(rules) => {
                let through = listing(rules.iter().map(|&rule| format!("`{}`", show_rule(self.grammar, rule, None))));
                let name = self.grammar.name(self.grammar.rule(rules[0]).lhs);
                let message = format!(
                    "conflict: `{name}` can derive just itself, through {through}, so a text would have endless trees; remove the cycle"
                );
                (Subject::Rule(rules[0]), message)
            }
        };
        Explanation { subject, other: None, symbols: Vec::new(), message }
    }

    /// The cells of a textbook method's table. Those that the same nonterminals cause are one message.
    fn clashes(&self, analysis: &Analysis, cells: &[(Symbol, Symbol)], cases: &[Case<'_>]) -> Vec<Explanation> {
        let table = &analysis.table;
        let name = |symbol: Symbol| table.grammar().name(symbol);
        let mut causes: Vec<Clashes<'_>> = Vec::new();
        for &(left, right) in cells {
            let first_reason = |relation: Relation| table.reasons(left, right).find(|fact| fact.relation == relation);
            let facts: Vec<&Fact> = table.cell(left, right).iter().filter_map(first_reason).collect_vec();
            let mut owners: Vec<Symbol> =
                facts.iter().filter_map(|fact| Some(self.grammar.rule(fact.rule?).lhs)).collect_vec();
            owners.order();
            owners.dedup();
            match causes.iter_mut().find(|cause| cause.owners == owners) {
                Some(cause) => cause.cells.push((left, right)),
                None => causes.push(Clashes { owners, cells: vec![(left, right)], facts }),
            }
        }
        let mut underlying: Vec<&Case<'_>> = cases.iter().filter(|case| case.advice.part_of.is_none()).collect_vec();
        let explain = |Clashes { cells, facts, .. }: Clashes<'_>| {
            let (left, right) = cells[0];
            let signs: Vec<String> = facts.iter().map(|fact| format!("`{}`", fact.relation.sign())).collect_vec();
            let mut message = format!(
                "conflict between `{}` and `{}`: the {} table has {}",
                name(left),
                name(right),
                table.method().keyword(),
                signs.join(" and ")
            );
            for fact in &facts {
                let _ = write!(
                    message,
                    "\n  {} {} {}  from {}",
                    name(left),
                    fact.relation.sign(),
                    name(right),
                    show_fact(table, fact, name(left), name(right))
                );
            }
            if cells.len() > 1 {
                let others = cells[1..].iter().map(|&(left, right)| format!("(`{}`, `{}`)", name(left), name(right)));
                message += &format!("\nthe same rules clash in {}", listing(others));
            }
            let concerns = |case: &&Case<'_>| cells.iter().any(|&(_, token)| token == case.conflict.token);
            if let Some(index) = underlying.iter().position(concerns) {
                message += &self.example_and_help(underlying.remove(index));
            }
            let mut rules = facts.iter().filter_map(|fact| fact.rule).map(Subject::Rule);
            let subject = rules.next().unwrap_or(Subject::Grammar);
            Explanation { subject, other: rules.find(|&other| other != subject), symbols: Vec::new(), message }
        };
        causes.into_iter().map(explain).collect_vec()
    }
}
