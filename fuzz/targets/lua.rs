//! The Lua parser gives the same result wherever a text is cut, and every error can be shown and repaired.
#![no_main]

mod cuts;
mod recovery;

use precede::__private::parse_cut;
use precede_examples::lua::Lua;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((text, cuts)) = cuts::text_and_cuts(bytes) else { return };
    let whole = Lua::block().parse(text);
    assert_eq!(parse_cut(Lua::block(), text, &cuts, &mut || ()), whole);
    if let Err(error) = whole {
        assert!(error.render(text).contains('^'));
        recovery::check(text, &error, Lua::block().recovering().parse(text).1, |text| Lua::block().parse(text).err());
    }
});
