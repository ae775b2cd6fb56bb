package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.flowgraph.BadInputException;
import dev.lockstep.sdrdriver.recording.ReadOptions;
import dev.lockstep.sdrdriver.recording.internal.Archive.Entry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Opens one recording of a SigMF archive: tar, plain or compressed with gzip or xz, or zip. */
final class SigmfArchives {
  private static final Pattern NAME =
      Pattern.compile("(?is).*\\.((sigmf|tar)(\\.(gz|xz))?|tgz|txz|zip)");
  private static final Pattern ESCAPE = Pattern.compile("^[/\\\\]|(^|[/\\\\])\\.\\.([/\\\\]|$)");

  private SigmfArchives() {}

  static boolean recognises(Path path, String start) {
    return NAME.matcher(FileNames.name(path)).matches() || start.startsWith("ustar", 257);
  }

  static Dataset open(Path path, Input file, ReadOptions options, Diagnostics diagnostics)
      throws IOException {
    if (!file.canSeek()) {
      throw diagnostics.refuse("an archive cannot be read from a pipe. Save it to a file first.");
    }
    Archive archive = unpack(path, file, diagnostics);
    try {
      List<Entry> entries = entries(archive, diagnostics);
      Entry meta = choose(entries, options, diagnostics);
      Input json = archive.open(meta);
      SigmfMetadata metadata = new SigmfMetadata(json, diagnostics);
      json.verify();
      Entry data = findData(entries, meta, metadata, diagnostics);
      return metadata.describe("SigMF archive", archive.open(data), options);
    } catch (IOException e) {
      archive.close();
      throw damaged(diagnostics, e);
    } catch (RuntimeException e) {
      archive.close();
      throw e;
    }
  }

  private static Archive unpack(Path path, Input file, Diagnostics diagnostics) throws IOException {
    try {
      String start = Headers.text(file.peek(0, 6));
      if (start.startsWith("PK\003\004") || start.startsWith("PK\005\006")) {
        file.close();
        return new ZipArchive(path, diagnostics);
      }
      Compression compression = Compression.of(start);
      return new TarArchive(
          compression == null ? file : compression.open(file, diagnostics), diagnostics);
    } catch (IOException | IllegalArgumentException e) {
      throw damaged(diagnostics, e);
    }
  }

  private static List<Entry> entries(Archive archive, Diagnostics diagnostics) throws IOException {
    List<Entry> entries;
    try {
      entries = archive.entries();
    } catch (IllegalArgumentException e) {
      throw damaged(diagnostics, e);
    }
    if (entries.size() > Limits.MAX_ARCHIVE_ENTRIES) {
      throw diagnostics.refuse(
          "it holds more than the limit of " + Limits.MAX_ARCHIVE_ENTRIES + " files. Unpack it.");
    }
    for (Entry entry : entries) {
      if (ESCAPE.matcher(entry.name()).find()) {
        throw diagnostics.refuse(
            "its member "
                + Diagnostics.quote(entry.name())
                + " leads outside the archive. Pack it again with relative names.");
      }
    }
    return entries;
  }

  private static Entry choose(List<Entry> entries, ReadOptions options, Diagnostics diagnostics) {
    // The ._ files are macOS's own attributes of each member.
    List<Entry> all =
        entries.stream()
            .filter(e -> e.regular() && !base(e.name()).startsWith("._"))
            .filter(e -> e.name().toLowerCase(Locale.ROOT).endsWith(SigmfFiles.META))
            .toList();
    if (all.isEmpty()
        && entries.stream().anyMatch(e -> e.name().matches(".*\\.complex\\.\\dch\\.\\w+"))) {
      throw diagnostics.refuse(
          "it is a Rohde & Schwarz iq.tar, which Lockstep does not read. Unpack it, and give"
              + " --format.");
    }
    if (all.isEmpty()) {
      throw diagnostics.refuse(
          "no .sigmf-meta file is in it: it is cut off, damaged or not a SigMF archive. Fetch it"
              + " again, or unpack it.");
    }
    String names =
        all.stream()
                .limit(10)
                .map(e -> Diagnostics.quote(stem(e)))
                .collect(Collectors.joining(", "))
            + (all.size() > 10 ? " and more" : "");
    String wanted = options.recording();
    if (wanted == null && all.size() > 1) {
      diagnostics.warn(
          "it holds "
              + all.size()
              + " recordings ("
              + names
              + "), and the first is read. Choose another with --recording.");
    }
    return all.stream()
        .filter(e -> wanted == null || List.of(stem(e), base(stem(e)), e.name()).contains(wanted))
        .findFirst()
        .orElseThrow(
            () ->
                diagnostics.refuse("it has no recording of that name. Choose from " + names + "."));
  }

  private static Entry findData(
      List<Entry> entries, Entry meta, SigmfMetadata metadata, Diagnostics diagnostics) {
    String ownName = base(stem(meta)) + SigmfFiles.DATA;
    String name = SigmfFiles.datasetName(metadata, ownName, diagnostics);
    String folder = meta.name().substring(0, meta.name().lastIndexOf('/') + 1);
    for (String candidate : List.of(folder + name, folder + ownName)) {
      for (Entry entry : entries) {
        if (entry.name().equalsIgnoreCase(candidate) && !entry.regular()) {
          throw diagnostics.refuse(
              Diagnostics.quote(entry.name())
                  + " is a link or a sparse file, and nothing outside the archive is read. Pack"
                  + " the plain file.");
        }
        if ((entry.name().equalsIgnoreCase(candidate) && entry.name().startsWith(stem(meta)))
            || entry.name().equals(candidate)) {
          return entry;
        }
      }
    }
    throw diagnostics.refuse(metadata.missing(name));
  }

  private static BadInputException damaged(Diagnostics diagnostics, Exception cause) {
    return diagnostics.refuse(
        "the archive is cut off or damaged ("
            + Diagnostics.printable(
                cause.getMessage() == null ? "it ends early" : cause.getMessage(), 80)
            + "). Fetch it again.");
  }

  private static String stem(Entry meta) {
    return meta.name().substring(0, meta.name().length() - SigmfFiles.META.length());
  }

  private static String base(String name) {
    return name.substring(name.lastIndexOf('/') + 1);
  }
}
