//! How a plain rule builds its value from those of its right side.

use precede_grammar::CollectVec;

use super::{ActionId, Model, TypeId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Recipe {
    pub(crate) operation: Operation,
    pub(crate) arguments: Vec<Recipe>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    /// The value of the symbol at this position.
    Take(usize),
    /// One field of the tuple at this position.
    Field(usize, usize),
    /// The span of the symbols from one position up to another.
    Span(usize, usize),
    Absent,
    Present,
    NoItems,
    Single,
    Append,
    Tuple,
    /// Runs an action.
    Call(ActionId),
    /// Passes its argument through a function that only checks its type.
    Check(ActionId),
    /// Evaluates all arguments, and yields the last.
    Last,
    /// Evaluates all arguments, and yields the first.
    First,
    Number(usize),
    /// Evaluates its first argument to a number, and then only the one so many places after the second.
    Select,
    /// The value in an `Option` that has one.
    Unwrap,
    /// The span of two neighbouring spans.
    Join,
}

impl Operation {
    pub(crate) fn of(self, arguments: impl Into<Vec<Recipe>>) -> Recipe {
        Recipe { operation: self, arguments: arguments.into() }
    }
}

impl Recipe {
    pub(crate) const UNIT: Self = Self { operation: Operation::Tuple, arguments: Vec::new() };

    /// What must still run when the value is not wanted: the actions of inline rules.
    pub(super) fn effects(&self) -> Vec<Self> {
        match self.operation {
            Operation::Call(_) => vec![self.clone()],
            Operation::Select => {
                let options: Vec<Self> =
                    self.arguments[1..].iter().map(|option| Self::UNIT.after(option.effects())).collect_vec();
                let acts = options.iter().any(|option| *option != Self::UNIT);
                acts.then(|| Operation::Select.of([&self.arguments[..1], &options].concat())).into_iter().collect_vec()
            }
            _ => self.arguments.iter().flat_map(Self::effects).collect_vec(),
        }
    }

    /// This recipe, preceded by `effects`.
    pub(super) fn after(self, mut effects: Vec<Self>) -> Self {
        if effects.is_empty() {
            return self;
        }
        effects.push(self);
        Operation::Last.of(effects)
    }

    /// This recipe, followed by `effects`.
    pub(super) fn before(self, effects: Vec<Self>) -> Self {
        if effects.is_empty() { self } else { Operation::First.of([vec![self], effects].concat()) }
    }

    pub(crate) fn visit(&self, visit: &mut dyn FnMut(Operation)) {
        visit(self.operation);
        self.arguments.iter().for_each(|argument| argument.visit(visit));
    }

    pub(super) fn size(&self) -> usize {
        1 + self.arguments.iter().map(Self::size).sum::<usize>()
    }
}

impl Model {
    /// Keeps the values of only those tokens and lists that some action receives.
    pub(super) fn drop_unwanted_values(&mut self) {
        let mut pending = self.grammar.nonterminals().collect_vec();
        while let Some(lhs) = pending.pop() {
            let kept = self.symbols[lhs.index()].kept;
            for &rule in self.grammar.rules_of(lhs) {
                let recipe = &self.productions[rule.index()].recipe;
                for part in if kept { vec![recipe.clone()] } else { recipe.effects() } {
                    part.visit(&mut |operation| {
                        if let Operation::Take(position) = operation {
                            let symbol = self.grammar.rule(rule).rhs[position];
                            if !std::mem::replace(&mut self.symbols[symbol.index()].kept, true) {
                                pending.push(symbol);
                            }
                        }
                    });
                }
            }
        }
        for ((_, rule), production) in self.grammar.rules().zip(&mut self.productions) {
            if !self.symbols[rule.lhs.index()].kept {
                production.recipe = Recipe::UNIT.after(production.recipe.effects());
            }
        }
        for symbol in &mut self.symbols {
            symbol.kept &= symbol.ty != TypeId::UNIT;
        }
    }

    /// Whether the parser must keep a span for each stack symbol.
    pub(crate) fn needs_spans(&self) -> bool {
        // The span of a failed action is found by lexing again, which external tokens do not allow.
        let external = self.header.token_type.is_some();
        let needs = |action: &super::Action| {
            action.wants_span
                || action.parameters.iter().any(|parameter| parameter.wants_span)
                || (action.fallible && external)
        };
        // Recovery keeps spans of its own.
        let is_recovery = |index: usize| self.recoveries.iter().any(|(_, action)| action.index() == index);
        self.actions.iter().enumerate().any(|(index, action)| needs(action) && !is_recovery(index))
    }
}
