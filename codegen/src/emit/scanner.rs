//! The lexer's automaton as code.
//!
//! The first byte of a token selects a [`Branch`]. Each branch is a function of its own, so that a
//! compiled parser can test for just the tokens it expects, and inline just those.

use std::cell::RefCell;

use precede_grammar::{CollectVec, Interner, Order};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::flow::{Block, BlockId, Code, structure};
use super::generics::Head;
use super::{Parser, keywords, number};
use crate::encode::automaton;
use crate::lexer::{CharSet, Lexer, PatternId, StateId};
use crate::lower::Model;
use precede_grammar::after_a_cycle;

/// Generated code has kinds as bare numbers, which it can match on.
pub(super) const SKIP: u16 = precede_format::Symbol::SKIP.0;

/// A function with at most this many states is always inlined.
const INLINE_STATES: usize = 12;

/// A set of first bytes. Those beyond ASCII go together.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Bytes {
    pub(super) ascii: u128,
    pub(super) others: bool,
}

impl Bytes {
    pub(super) fn pattern(self) -> TokenStream {
        let mut ranges = Vec::new();
        let mut rest = self.ascii;
        while rest != 0 {
            let first = rest.trailing_zeros();
            let last = first + (rest >> first).trailing_ones() - 1;
            rest &= u128::MAX.checked_shl(last + 1).unwrap_or(0);
            let [from, to] = [first, last].map(|byte| Literal::byte_character(byte as u8));
            ranges.push(if first == last { quote!(#from) } else { quote!(#from..=#to) });
        }
        ranges.extend(self.others.then(|| quote!(0x80..)));
        quote!(#(#ranges)|*)
    }

    /// The generic arguments that name this class to the runtime.
    pub(super) fn class(self) -> TokenStream {
        let (mask, others) = (super::hexadecimal(self.ascii), self.others);
        quote!(::<#mask, #others>)
    }
}

/// The tokens that start with some set of bytes. No state is in two branches.
pub(super) struct Branch {
    pub(super) first: Bytes,
    pub(super) shape: Shape,
    /// The kinds that it can yield.
    pub(super) kinds: Vec<u16>,
    states: Vec<StateId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    /// The first byte is the whole token.
    OneByte,
    /// A `skip` of any number of the first bytes.
    Blanks,
    /// One token: a first byte, and any number of these ASCII bytes.
    Run(Bytes),
    General,
}

pub(super) struct Scanner<'a> {
    parser: Parser<'a>,
    lexer: &'a Lexer,
    pub(super) branches: Vec<Branch>,
    /// The states in which a scan can go on without bound after its last match.
    overshoots: Vec<bool>,
    /// The sets of characters that are looked up in tables.
    tables: RefCell<Interner<CharSet>>,
}

pub(super) fn function_name(branch: usize) -> Ident {
    format_ident!("__scan{branch}")
}

fn implementation(model: &Model, scan: TokenStream, more: Option<TokenStream>) -> TokenStream {
    let head = Head::of(model).implement(quote!(__rt::Scan for));
    quote! {
        #head {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn scan(text: &str, start: usize, dead_ends: &mut __rt::DeadEnds<'_>) -> (__rt::Symbol, usize) {
                let (kind, end) = { #scan };
                (__rt::Symbol(kind), end)
            }
            #more
        }
    }
}

/// The lexer of a grammar that has errors.
pub(super) fn stub(model: &Model) -> TokenStream {
    implementation(model, quote!((__rt::INVALID.0, start)), None)
}

impl<'a> Scanner<'a> {
    pub(super) fn new(parser: Parser<'a>, lexer: &'a Lexer) -> Self {
        let mut this =
            Self { parser, lexer, branches: Vec::new(), overshoots: overshoots(lexer), tables: RefCell::default() };
        let mut groups: Vec<(Bytes, Vec<StateId>)> = Vec::new();
        for (set, target) in &lexer.states[0].edges {
            let mut first = Bytes { ascii: set.ascii(), others: !set.beyond_ascii().0.is_empty() };
            let mut states = reachable(lexer, vec![*target], |_| true);
            groups.retain(|(bytes, others)| {
                let joined =
                    (bytes.others && first.others) || others.iter().any(|state| states.binary_search(state).is_ok());
                if joined {
                    first = Bytes { ascii: first.ascii | bytes.ascii, others: first.others || bytes.others };
                    states.extend(others);
                    states.order();
                    states.dedup();
                }
                !joined
            });
            groups.push((first, states));
        }
        this.branches = groups.into_iter().map(|(first, states)| this.branch(first, states)).collect_vec();
        this
    }

    fn branch(&self, first: Bytes, states: Vec<StateId>) -> Branch {
        let patterns = self.patterns(&states);
        let keywords = self.lexer.keywords.iter().filter(|keyword| patterns.contains(&keyword.host));
        let mut kinds: Vec<u16> = patterns
            .iter()
            .copied()
            .chain(keywords.map(|keyword| keyword.pattern))
            .map(|pattern| self.kind(pattern))
            .collect_vec();
        kinds.order();
        let plain = states.len() == 1
            && kinds.len() == 1
            && !first.others
            && self.parser.model.patterns[patterns[0].index()].extend.is_none();
        let shape = match &self.lexer.states[states[0].index()].edges[..] {
            [] if plain => Shape::OneByte,
            [(set, _)] if plain && set.beyond_ascii().0.is_empty() => match kinds[0] {
                SKIP.. if set.ascii() == first.ascii => Shape::Blanks,
                SKIP.. => Shape::General,
                _ => Shape::Run(Bytes { ascii: set.ascii(), others: false }),
            },
            _ => Shape::General,
        };
        Branch { first, shape, kinds, states }
    }

    fn patterns(&self, states: &[StateId]) -> Vec<PatternId> {
        let mut patterns: Vec<PatternId> =
            states.iter().filter_map(|state| self.lexer.states[state.index()].accepts()).collect_vec();
        patterns.order();
        patterns.dedup();
        patterns
    }

    fn kind(&self, pattern: PatternId) -> u16 {
        automaton::kind(self.parser.model, &self.parser.encoded.codes, pattern).0
    }

    fn code(&self, pattern: PatternId) -> Literal {
        Literal::u16_unsuffixed(self.kind(pattern))
    }

    /// The lexer's `impl`, and the branches' functions.
    pub(super) fn emit(&self) -> TokenStream {
        // Names are half of most texts, and marks most of the rest. Neither should wait for a jump table.
        let names = self.branches.iter().position(|branch| {
            self.lexer.keywords.iter().any(|keyword| branch.kinds.contains(&self.kind(keyword.host)))
        });
        let (mut functions, mut first, mut arms) = (TokenStream::new(), TokenStream::new(), TokenStream::new());
        for (index, branch) in self.branches.iter().enumerate().filter(|(_, branch)| branch.shape != Shape::OneByte) {
            let (pattern, class, name) = (branch.first.pattern(), branch.first.class(), function_name(index));
            if names == Some(index) {
                first = quote!(if __rt::is_in #class(__byte) { #name(text, start, dead_ends) } else);
            } else {
                arms.extend(quote!(#pattern => #name(text, start, dead_ends),));
            }
            functions.extend(self.function(&name, branch));
        }
        let marks = self.one_byte_kinds();
        functions.extend(quote! {
            /// For each byte that is a whole token its kind, and for others 0.
            const __MARKS: &[u16; 256] = #marks;
        });
        for (index, set) in self.tables.borrow().values().iter().enumerate() {
            let (name, bounds) =
                (format_ident!("__CHARS{index}"), set.0.iter().flat_map(|&(start, end)| [start, end]).collect_vec());
            let bounds = super::tables::array(&bounds);
            functions.extend(quote!(static #name: &[u32] = #bounds;));
        }
        let blanks = self.branches.iter().find(|branch| self.is_plain_blanks(branch)).map(|branch| {
            let class = branch.first.class();
            quote! {
                #[inline(always)]
                fn skip_blanks(text: &str, start: usize) -> usize {
                    __rt::skip #class(text.as_bytes(), start)
                }
            }
        });
        // The remainder changes no kind, and shows the compiler that a mark needs no test for skipped text.
        let skips = self.branches.iter().any(|branch| branch.shape == Shape::OneByte && branch.kinds[0] >= SKIP);
        let never_skips = (!skips).then(|| quote!(% #SKIP));
        let scan = quote! {
            let __byte = text.as_bytes()[start];
            #first
            { match __MARKS[__byte as usize] {
                0 => match __byte { #arms _ => (__rt::INVALID.0, start) },
                kind => (kind #never_skips, start + 1),
            } }
        };
        let [tables, constants] = super::lexicon::constants(self.parser, self.lexer);
        functions.extend(tables);
        functions.extend(implementation(self.parser.model, scan, Some(quote!(#constants #blanks))));
        functions
    }

    /// Whether a branch has blanks that nothing else needs to hear of.
    fn is_plain_blanks(&self, branch: &Branch) -> bool {
        let (model, breaks) = (self.parser.model, 1 << b'\n' | 1 << b'\r');
        let pattern = || &model.patterns[self.patterns(&branch.states)[0].index()];
        branch.shape == Shape::Blanks
            && pattern().guard.is_none()
            && (model.layout.is_none() || (branch.first.ascii & breaks == 0 && !pattern().joins_lines))
    }

    fn one_byte_kinds(&self) -> TokenStream {
        let mut kinds = [0; 256];
        for branch in self.branches.iter().filter(|branch| branch.shape == Shape::OneByte) {
            (0..128).filter(|byte| branch.first.ascii >> byte & 1 == 1).for_each(|byte| kinds[byte] = branch.kinds[0]);
        }
        super::tables::array(&kinds)
    }

    fn function(&self, name: &Ident, branch: &Branch) -> TokenStream {
        // Block 0 is the start state, and the others follow `branch.states`.
        let states: Vec<StateId> = [StateId::START].into_iter().chain(branch.states.iter().copied()).collect_vec();
        let falls_back = branch.states.iter().any(|state| self.leaves_match(*state));
        let give_up = match (falls_back, branch.states.iter().any(|state| self.overshoots[state.index()])) {
            (false, _) => quote!(return (__rt::INVALID.0, position);),
            (true, overshoots) => {
                let note = overshoots.then(|| quote!(|| !dead_ends.fall_back(text, last.1, position)));
                quote!(if last.0 == __rt::INVALID.0 #note { return (__rt::INVALID.0, position); } break 'dispatch last;)
            }
        };
        let mut blocks: Vec<Block> = states.iter().map(|&state| Block::new(self.state(state, &states))).collect_vec();
        blocks[0].entry = true;
        blocks.push(Block::new(Code::Exit(give_up)));
        let automaton = structure(&blocks);
        let patterns = self.patterns(&branch.states);
        let refinements = patterns.iter().filter_map(|&pattern| self.refinement(pattern));
        let names: Vec<&str> = patterns
            .iter()
            .map(|&pattern| {
                self.parser.encoded.names.get(usize::from(self.kind(pattern))).map_or("skipped text", String::as_str)
            })
            .collect_vec();
        let docs = format!(" Scans {}.", names.join(", ").escape_debug().to_string().replace("\\\"", "\""));
        let inline = if branch.states.len() <= INLINE_STATES {
            quote!(#[cfg_attr(not(debug_assertions), inline(always))])
        } else {
            quote!(#[inline])
        };
        quote! {
            #[doc = #docs]
            #inline
            fn #name(text: &str, start: usize, dead_ends: &mut __rt::DeadEnds<'_>) -> (u16, usize) {
                let bytes = text.as_bytes();
                let mut position = start;
                let mut last = (__rt::INVALID.0, start);
                let mut at = 0;
                let (kind, end): (u16, usize) = #automaton;
                #(#refinements)*
                (kind, end)
            }
        }
    }

    /// Whether a scan can go on from a match in this state to a state without one.
    fn leaves_match(&self, state: StateId) -> bool {
        let state = &self.lexer.states[state.index()];
        state.accepts().is_some()
            && state.edges.iter().any(|(_, next)| self.lexer.states[next.index()].accepts().is_none())
    }

    fn state(&self, id: StateId, states: &[StateId]) -> Code {
        let state = &self.lexer.states[id.index()];
        let give_up = || Code::Goto(BlockId::new(states.len()));
        let stop = || {
            state
                .accepts()
                .map(|pattern| self.code(pattern))
                .map_or_else(give_up, |kind| Code::Exit(quote!(break 'dispatch (#kind, position);)))
        };
        let edges: Vec<(&CharSet, StateId, usize)> = state
            .edges
            .iter()
            .filter_map(|(set, next)| Some((set, *next, states.binary_search(next).ok()?)))
            .collect_vec();
        let step = |next: StateId, block: usize, width: TokenStream| {
            let remember = state
                .accepts()
                .filter(|_| self.lexer.states[next.index()].accepts().is_none())
                .map(|pattern| self.code(pattern));
            let remember = remember.map(|kind| quote!(last = (#kind, position);));
            Code::Goto(BlockId::new(block)).after(quote!(#remember position += #width;))
        };
        let run = edges
            .iter()
            .find(|edge| edge.1 == id)
            .map(|(set, ..)| Bytes { ascii: set.ascii(), others: set.has_all_beyond_ascii() });
        let run = run.filter(|class| class.ascii != 0 || class.others);
        // While dead ends are watched, a loop is taken one character at a time.
        let ran = |next: StateId| next == id && !self.overshoots[id.index()];
        let mut arms: Vec<(TokenStream, Code)> = Vec::new();
        let mut beyond: Option<Code> = None;
        for &(set, next, block) in &edges {
            if set.ascii() != 0 && !ran(next) {
                let pattern = Bytes { ascii: set.ascii(), others: false }.pattern();
                arms.push((quote!(__rt::Some(#pattern)), step(next, block, quote!(1))));
            }
            let (wide, taken) = (set.beyond_ascii(), step(next, block, quote!(__rt::char_width(bytes[position]))));
            if set.has_all_beyond_ascii() {
                beyond = (!ran(next)).then_some(taken);
            } else if !wide.0.is_empty() {
                beyond = Some(beyond.unwrap_or_else(stop).unless(self.membership(wide), taken));
            }
        }
        arms.extend(beyond.map(|code| (quote!(__rt::Some(0x80..)), code)));
        let mut code = if arms.is_empty() {
            stop()
        } else if let ([(_, Code::Then(..))], StateId::START) = (&arms[..], id)
            && edges.iter().all(|edge| edge.0.beyond_ascii().0.is_empty())
        {
            // The caller has already looked at the first byte.
            arms.remove(0).1
        } else {
            arms.push((quote!(_), stop()));
            Code::Match(quote!(bytes.get(position)), arms)
        };
        // The length of a name is harder to predict than it is to count.
        let is_name = self.lexer.keywords.iter().any(|keyword| state.accepts() == Some(keyword.host));
        let function = if is_name { quote!(long_run) } else { quote!(run) };
        let run = run.map(Bytes::class).map(|class| quote!(position = __rt::#function #class(bytes, position);));
        if self.overshoots[id.index()] {
            let number = number(self.overshoots[..id.index()].iter().filter(|&&other| other).count());
            code = code.after(run.map(|run| quote!(if !dead_ends.covers(position) { #run })).unwrap_or_default());
            return code.unless(quote!(dead_ends.covers(position) && dead_ends.is_dead(#number, position)), give_up());
        }
        code.after(run.unwrap_or_default())
    }

    /// Whether the character at `position`, which is not ASCII, is in the set.
    fn membership(&self, set: CharSet) -> TokenStream {
        if set.0.len() > 4 {
            let table = format_ident!("__CHARS{}", self.tables.borrow_mut().intern(set));
            return quote!(__rt::in_ranges(__rt::char_at(text, position), #table));
        }
        let (starts, ends): (Vec<Literal>, Vec<Literal>) =
            set.0.iter().map(|&(start, end)| (number(start as usize), number(end as usize))).unzip();
        quote!(::core::matches!(__rt::char_at(text, position), #(#starts..#ends)|*))
    }

    /// What happens after a pattern has won: the lookup of keywords, and its `extend` function.
    fn refinement(&self, pattern: PatternId) -> Option<TokenStream> {
        let hosted = self.lexer.keywords.iter().filter(|keyword| keyword.host == pattern);
        let keywords: Vec<(&str, u16)> =
            hosted.map(|keyword| (&*keyword.text, self.kind(keyword.pattern))).collect_vec();
        let lookup = (!keywords.is_empty()).then(|| keywords::lookup(&keywords, self.lexer.ignore_case));
        let written = &self.parser.model.patterns[pattern.index()];
        // A match that may give way is lengthened only once it stands.
        let extend = written.extend.as_ref().filter(|_| !written.is_conditional()).map(|_| {
            let function = super::actions::extender(pattern.index());
            quote!(if __keyword == kind { return __rt::extend(kind, text, start, end, #function, dead_ends); })
        });
        let kind = self.code(pattern);
        (lookup.is_some() || extend.is_some())
            .then(|| quote!(if kind == #kind { let mut __keyword = kind; #lookup #extend return (__keyword, end); }))
    }
}

/// The states reached from `pending` by way of those that `through` allows, sorted.
fn reachable(lexer: &Lexer, mut pending: Vec<StateId>, through: impl Fn(StateId) -> bool) -> Vec<StateId> {
    let mut seen = vec![false; lexer.states.len()];
    while let Some(state) = pending.pop() {
        if through(state) && !std::mem::replace(&mut seen[state.index()], true) {
            pending.extend(lexer.states[state.index()].edges.iter().map(|&(_, next)| next));
        }
    }
    (0..seen.len()).filter(|&state| seen[state]).map(StateId::new).collect_vec()
}

fn overshoots(lexer: &Lexer) -> Vec<bool> {
    let no_match = |state: StateId| lexer.states[state.index()].accepts().is_none();
    let after_match = lexer
        .states
        .iter()
        .filter(|state| state.accepts().is_some())
        .flat_map(|state| &state.edges)
        .map(|&(_, next)| next);
    let mut successors = vec![Vec::new(); lexer.states.len()];
    for state in reachable(lexer, after_match.collect_vec(), no_match) {
        successors[state.index()] = lexer.states[state.index()]
            .edges
            .iter()
            .map(|&(_, next)| next)
            .filter(|&next| no_match(next))
            .map(StateId::index)
            .collect_vec();
    }
    after_a_cycle(&successors)
}
