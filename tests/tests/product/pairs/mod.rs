//! The features in pairs, and with `state` and the limits.
//!
//! | | context | layout | recovery | trees | prefixes | parallel | external |
//! | --- | --- | --- | --- | --- | --- | --- | --- |
//! | generics | 1, 2 | 1 | 6, 7, 10 | 6, 9, 10 | 3, 10 | 5 | 1, 8 |
//! | context | | 1, 4 | 6, 7 | 6, 9 | 2, 3 | 5 | refused |
//! | layout | | | 6, 7 | 6, 9 | 3 | 11 | refused |
//! | recovery | | | | 6, 9 | no method | no method | 8 |
//! | trees | | | | | no method | no method | refused |
//! | prefixes | | | | | | no method | refused |
//! | parallel | | | | | | | refused |
//!
//! 1. `parsing::a_lexer_with_layout_and_context_gives_what_its_tokens_give`
//! 2. `parsing::context_changes_nothing_where_no_token_needs_it`
//! 3. `parsing::a_prefix_is_the_longest_run_of_tokens_that_can_go_on`
//! 4. `parsing::every_start_of_a_sentence_can_go_on_and_is_completed`
//! 5. `parsing::helpers_agree_on_context_guards_and_limits`
//! 6. `recovering::all_ways_to_recover_agree_under_limits`
//! 7. `recovering::the_state_sees_the_repaired_text_once`
//! 8. `recovering::external_tokens_recover_under_limits`
//! 9. `recovering::edits_hold_under_limits`
//! 10. `recovering::what_a_generic_parser_gives_outlives_the_text`
//! 11. `layout::prefixes_and_limits_count_the_made_tokens`, beside this module
//!
//! `ui/pairs.rs` pins what is refused. `PRECEDE_EDITS` multiplies the number of texts.

mod languages;
mod parsing;
mod recovering;
mod texts;

use precede::{Error, Parser};
use precede_reference::Rng;

use self::languages::Failure;

type Parsed = Result<String, Error<Failure>>;

/// A depth and a height.
type Limits = (usize, usize);

const NONE: Limits = (10_000, usize::MAX);

/// None, and some that most of the texts come close to.
fn limits(rng: &mut Rng) -> [Limits; 4] {
    let mut draw = || rng.below(12);
    [NONE, (draw(), NONE.1), (NONE.0, draw()), (draw(), draw())]
}

fn limited<R>(parser: Parser<R>, (depth, height): Limits) -> Parser<R> {
    parser.max_depth(depth).max_height(height)
}

/// What a call gives, and what it has logged in its state.
fn logged<T>(call: impl FnOnce(&mut Vec<String>) -> T) -> (T, Vec<String>) {
    let mut log = Vec::new();
    (call(&mut log), log)
}
