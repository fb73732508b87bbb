//! Colours, with grep's defaults and its `GREP_COLORS` variable.

/// The escape sequences around one kind of text. Both are empty if it is not coloured.
#[derive(Default)]
pub struct Color {
    pub start: Vec<u8>,
    pub end: Vec<u8>,
}

#[derive(Default)]
pub struct Colors {
    pub selected_match: Color,
    pub context_match: Color,
    pub selected_line: Color,
    pub context_line: Color,
    pub file_name: Color,
    pub line_number: Color,
    pub byte_offset: Color,
    pub separator: Color,
}

impl Color {
    #[inline]
    pub fn is_on(&self) -> bool {
        !self.start.is_empty()
    }
}

impl Colors {
    /// `settings` is the value of `GREP_COLORS`, and `of_matches` that of the older `GREP_COLOR`.
    /// Later entries override earlier ones, and those that make no sense are ignored.
    pub fn new(settings: &str, of_matches: &str, invert: bool) -> Self {
        let is_code = |code: &str| code.bytes().all(|b| b.is_ascii_digit() || b == b';');
        let of_matches = Some(of_matches).filter(|code| !code.is_empty() && is_code(code));
        let all =
            format!("mt={}:fn=35:ln=32:bn=32:se=36:{settings}", of_matches.unwrap_or("01;31"));
        let entries = || all.split(':');
        let has = |switch| entries().any(|entry| entry == switch);
        let erase = if has("ne") { "" } else { "\x1B[K" };
        let color = |names: &[&str]| {
            entries()
                .filter_map(|entry| entry.split_once('='))
                .rfind(|(name, code)| names.contains(name) && is_code(code))
                .filter(|(_, code)| !code.is_empty())
                .map_or_else(Color::default, |(_, code)| Color {
                    start: format!("\x1B[{code}m{erase}").into_bytes(),
                    end: format!("\x1B[m{erase}").into_bytes(),
                })
        };
        let (selected_line, context_line) =
            if invert && has("rv") { ("cx", "sl") } else { ("sl", "cx") };
        Self {
            selected_match: color(&["ms", "mt"]),
            context_match: color(&["mc", "mt"]),
            selected_line: color(&[selected_line]),
            context_line: color(&[context_line]),
            file_name: color(&["fn"]),
            line_number: color(&["ln"]),
            byte_offset: color(&["bn"]),
            separator: color(&["se"]),
        }
    }
}
