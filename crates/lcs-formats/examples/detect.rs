//! Tells the format of a few files from their names and first bytes.

use lcs_formats::{Choice, Content, Error, Profile, Settings, Store};

fn main() -> Result<(), Error> {
    let mut settings = Settings::default();
    settings.detects_all = true;
    for (name, bytes) in
        [("reads", ">a\nGATTACA\n"), ("rows", "{\"text\": \"a\"}\n"), ("a.txt", "a")]
    {
        let profile =
            Profile::examine(&settings, 0, &Content::new(name.into(), Store::lent(bytes)))?;
        println!("{name}: {}", Choice::new(&settings, &[profile])?.scheme.format());
    }
    Ok(())
}
