//! The command line, and its help.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use precede_grammar::Method;
use precede_theory::Form;

/// See, test and transform any grammar.
///
/// A FILE is .bnf, yacc (.y), .precede, or a .rs file that contains `grammar!`; `-` is standard input.
#[derive(Parser)]
#[command(
    name = "precede",
    version,
    after_help = "\
A .bnf file:
  %left +
  E -> E + E | ( E ) | id

Examples:
  precede check sums.bnf
  precede parse sums.bnf --input 'id + id'
  precede convert parser.y --to rust

Exit codes: 0 yes, 1 no (conflicts, a rejected input, an ambiguity), 2 a bad call or file, 3 out of budget."
)]
pub(crate) struct Arguments {
    #[command(flatten)]
    pub(crate) reading: ReadOptions,
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Reading files")]
pub(crate) struct ReadOptions {
    /// In a .bnf file each character is a symbol, as in `S -> aSb | ab`
    #[arg(long, global = true)]
    pub(crate) compact: bool,
    /// The start symbol, instead of the file's own
    #[arg(long, global = true, value_name = "SYMBOL")]
    pub(crate) start: Option<String>,
    /// Which `grammar!` to take from a .rs file that has several
    #[arg(long, global = true, value_name = "NAME")]
    pub(crate) parser: Option<String>,
    /// The file's format, if its extension does not tell
    #[arg(long, global = true, value_name = "FORMAT")]
    pub(crate) from: Option<Notation>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Notation {
    Bnf,
    #[value(alias = "y")]
    Yacc,
    Precede,
    #[value(alias = "rs")]
    Rust,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    Text,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum TableFormat {
    Text,
    #[value(alias = "md")]
    Markdown,
    Csv,
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum TreeFormat {
    Text,
    Json,
    /// The tree alone, for Graphviz
    Dot,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Algorithm {
    Precedence,
    Cyk,
    TopDownBreadth,
    TopDownDepth,
    BottomUpBreadth,
    BottomUpDepth,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum View {
    /// Stack, input and action, step by step (precedence)
    Trace,
    /// The cells of the chart (cyk)
    Triangle,
    Tree,
    Leftmost,
    Rightmost,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Combination {
    Union,
    #[value(alias = "concat")]
    Concatenation,
    Star,
    #[value(alias = "reverse")]
    Reversal,
}

/// Parses one of `all` by its name.
fn one_of<T: Copy + Send + Sync>(all: &'static [T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T> {
    let find = move |word: String| all.iter().copied().find(|&value| name(value) == word).ok_or("unknown value");
    PossibleValuesParser::new(all.iter().map(|&value| name(value))).try_map(find)
}

#[derive(Args)]
pub(crate) struct Analysed {
    pub(crate) file: PathBuf,
    /// Insist on one method [default: the file's own, or the first that fits]
    #[arg(long, value_parser = one_of(&Method::ALL, Method::keyword))]
    pub(crate) method: Option<Method>,
}

#[derive(Args)]
pub(crate) struct Listing {
    /// The most tokens in a sentence
    #[arg(long, value_name = "N", default_value_t = 12)]
    pub(crate) max_length: usize,
    /// The most steps to take; one is about one token written
    #[arg(long, value_name = "N", default_value_t = 50_000_000)]
    pub(crate) budget: u64,
    #[arg(long, default_value = "text")]
    pub(crate) format: Format,
}

#[derive(Args)]
pub(crate) struct Parse {
    #[command(flatten)]
    pub(crate) grammar: Analysed,
    /// A file with the text to parse [default: standard input]
    #[arg(conflicts_with = "input")]
    pub(crate) text_file: Option<PathBuf>,
    /// The text to parse
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub(crate) input: Option<String>,
    /// [default: precedence, or cyk if no method fits]
    #[arg(long)]
    pub(crate) algorithm: Option<Algorithm>,
    /// Go on after an error, and report each with a repair
    #[arg(long)]
    pub(crate) recover: bool,
    /// What to print [default: for up to 50 tokens, the algorithm's working and the tree]
    #[arg(long, value_delimiter = ',', value_name = "VIEW,…")]
    pub(crate) show: Vec<View>,
    #[arg(long, default_value = "text")]
    pub(crate) format: TreeFormat,
    /// The most steps to take [default: 1000000000 for cyk, 50000000 for a search]
    #[arg(long, value_name = "N")]
    pub(crate) budget: Option<u64>,
}

#[derive(Args)]
pub(crate) struct Generate {
    pub(crate) file: PathBuf,
    /// How many sentences
    #[arg(long, value_name = "N", default_value_t = 10)]
    pub(crate) count: usize,
    /// Random sentences, rather than the shortest
    #[arg(long)]
    pub(crate) random: bool,
    /// The same seed gives the same random sentences; implies --random [default: 0]
    #[arg(long, value_name = "N")]
    pub(crate) seed: Option<u64>,
    /// The most tokens in a sentence [default: no limit, or 30 with --random]
    #[arg(long, value_name = "N")]
    pub(crate) max_length: Option<usize>,
    /// The most steps to take; one is about one token written
    #[arg(long, value_name = "N", default_value_t = 50_000_000)]
    pub(crate) budget: u64,
    #[arg(long, default_value = "text")]
    pub(crate) format: Format,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Say which method takes the grammar, or explain its conflicts
    #[command(after_help = "Examples:\n  precede check src/calc.precede\n  precede check lists.bnf --method simple")]
    Check {
        #[command(flatten)]
        grammar: Analysed,
        #[arg(long, default_value = "text")]
        format: Format,
    },
    /// Print the leading, trailing, head, tail, first and follow sets
    #[command(after_help = "Example:\n  precede sets lists.bnf --format markdown")]
    Sets {
        file: PathBuf,
        #[arg(long, default_value = "text")]
        format: TableFormat,
    },
    /// Print the precedence table, or its precedence functions
    #[command(
        after_help = "Examples:\n  precede table lists.bnf --method operator\n  precede table lists.bnf --functions"
    )]
    Table {
        #[command(flatten)]
        grammar: Analysed,
        /// Print the functions f and g, or the cycle that forbids them
        #[arg(long)]
        functions: bool,
        #[arg(long, default_value = "text")]
        format: TableFormat,
    },
    /// Show the rules that put each relation in one cell of the table
    #[command(after_help = "Example:\n  precede explain lists.bnf '(' a")]
    Explain {
        #[command(flatten)]
        grammar: Analysed,
        /// The row
        #[arg(allow_hyphen_values = true)]
        left: String,
        /// The column
        #[arg(allow_hyphen_values = true)]
        right: String,
        #[arg(long, default_value = "text")]
        format: Format,
    },
    /// Parse a text, and show the steps, the tree or a derivation
    #[command(after_help = "\
A grammar with a lexer uses it. Otherwise spaces separate tokens, and a word that is no terminal is
split into the longest terminals.

Examples:
  precede parse lists.bnf --input '( a , a )'
  precede parse cyk.bnf --input baaba --algorithm cyk --show triangle,leftmost
  precede parse json.precede data.json --format dot | dot -Tsvg > tree.svg")]
    Parse(Parse),
    /// Rewrite the grammar into a normal form, as .bnf
    #[command(after_help = "Example:\n  precede transform grammar.bnf --to cnf --steps")]
    Transform {
        file: PathBuf,
        #[arg(long, value_name = "FORM", value_parser = one_of(Form::ALL, Form::name))]
        to: Form,
        /// Also show the grammar after each stage, as comments
        #[arg(long)]
        steps: bool,
        /// The most steps to take; one is one symbol written
        #[arg(long, value_name = "N", default_value_t = 5_000_000)]
        budget: u64,
    },
    /// Find a shortest sentence with two trees, ignoring declared levels
    #[command(after_help = "Example:\n  precede ambiguity sums.bnf --max-length 8")]
    Ambiguity {
        file: PathBuf,
        #[command(flatten)]
        listing: Listing,
    },
    /// Print the shortest sentences, or random ones
    #[command(
        after_help = "Examples:\n  precede generate lists.bnf --count 5\n  precede generate lists.bnf --seed 7 --max-length 20"
    )]
    Generate(Generate),
    /// Find a shortest sentence that only one of two grammars has
    #[command(after_help = "Example:\n  precede compare mine.bnf solution.bnf")]
    Compare {
        first: PathBuf,
        second: PathBuf,
        #[command(flatten)]
        listing: Listing,
    },
    /// Make the union or concatenation of two grammars, or the star or reversal of one, as .bnf
    #[command(after_help = "Examples:\n  precede combine union a.bnf b.bnf\n  precede combine star a.bnf")]
    Combine {
        operation: Combination,
        #[arg(required = true, num_args = 1..=2)]
        files: Vec<PathBuf>,
    },
    /// Give the Chomsky type, the normal forms met and the methods that fit
    #[command(after_help = "\
Here a left side may be several symbols. Those of them that start with a capital are nonterminals.

Example:\n  precede classify grammar.bnf")]
    Classify {
        file: PathBuf,
        #[arg(long, default_value = "text")]
        format: Format,
    },
    /// Write the grammar's rules and levels in another format, without actions
    #[command(
        after_help = "Examples:\n  precede convert parser.y --to rust > src/parser.rs\n  precede convert src/calc.precede --to bnf"
    )]
    Convert {
        file: PathBuf,
        #[arg(long, value_name = "FORMAT", default_value = "rust")]
        to: Notation,
    },
    /// Print the Rust that a grammar generates
    #[command(after_help = "Example:\n  precede expand src/calc.precede")]
    Expand { file: PathBuf },
    /// Write the language's reference as one HTML page, with conflicts and the table
    #[command(after_help = "Example:\n  precede report parser.y --output report.html")]
    Report {
        #[command(flatten)]
        grammar: Analysed,
        /// [default: standard output]
        #[arg(long, short, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  precede completions bash > ~/.local/share/bash-completion/completions/precede")]
    Completions { shell: clap_complete::Shell },
}
