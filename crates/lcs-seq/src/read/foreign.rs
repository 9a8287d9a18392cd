//! Names the formats that get mistaken for FASTA.

use crate::cause::Cause;

const CONVERT: &str = "convert it to FASTA first";
const AGAIN: &str = "the download probably failed";
const PLAIN: &str = "save it as plain text";

/// How a file starts, in lower case; what it is; and what to do.
const SIGNATURES: &[(&[u8], &str, &str)] = &[
    (b"<!doctype", "an HTML page", AGAIN),
    (b"<html", "an HTML page", AGAIN),
    (b"<?xml", "XML", AGAIN),
    (b"version https://git-lfs", "a Git LFS pointer", "run `git lfs pull`"),
    (b"{\\rtf", "rich text (RTF)", PLAIN),
    (b"\x1b[", "text with terminal colour codes", "produce it again with --color=never"),
    (b"%pdf", "a PDF", PLAIN),
    (b"\xd0\xcf\x11\xe0", "an Office document", PLAIN),
    (b"pk\x03\x04", "a zip archive or an Office document", "unpack it, or save it as plain text"),
    (b"locus  ", "GenBank format", CONVERT),
    (b"id   ", "EMBL or UniProt text", CONVERT),
    (b"clustal ", "a Clustal alignment", CONVERT),
    (b"# stockholm", "a Stockholm alignment", CONVERT),
    (b"#nexus", "NEXUS format", CONVERT),
    (b"##fileformat=vcf", "VCF", CONVERT),
    (b"@hd\t", "SAM", "convert it with `samtools fasta`"),
    (b"@sq\t", "SAM", "convert it with `samtools fasta`"),
    (b"bam\x01", "BAM", "convert it with `samtools fasta`"),
];

/// Refuses an input whose first line that is not blank shows it to be something else.
pub(super) fn check(line: &[u8]) -> Result<(), Cause> {
    if line.get(257..262) == Some(b"ustar") {
        return Err(Cause::Foreign("a tar archive", "unpack it first"));
    }
    // PIR passes for FASTA, but the line after its header is a title and not residues.
    if let [b'>', kind @ .., b';'] = line.get(..4).unwrap_or_default()
        && [b"P1", b"F1", b"DL", b"DC", b"RL", b"RC", b"N1", b"N3"]
            .iter()
            .any(|known| kind == *known)
        && !line.iter().any(|byte| b"= \t".contains(byte))
    {
        return Err(Cause::Foreign("PIR format", CONVERT));
    }
    let starts_with =
        |start: &[u8]| line.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start));
    match SIGNATURES.iter().find(|(start, ..)| starts_with(start)) {
        Some((_, what, fix)) => Err(Cause::Foreign(what, fix)),
        None if starts_with(b"lcspart") => Err(Cause::ShardPart),
        None if starts_with(b"{\"schema\"") => Err(Cause::SavedMatrix),
        None => Ok(()),
    }
}
