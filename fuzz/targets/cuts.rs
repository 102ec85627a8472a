/// A text, and where to cut it: the input's first three bytes are the positions.
pub fn text_and_cuts(bytes: &[u8]) -> Option<(&str, Vec<usize>)> {
    let (lengths, text) = bytes.split_first_chunk::<3>()?;
    let mut cuts: Vec<usize> = lengths.iter().map(|&length| usize::from(length) % (text.len() + 1)).collect();
    cuts.sort_unstable();
    Some((str::from_utf8(text).ok()?, cuts))
}
