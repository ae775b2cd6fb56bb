package dev.lockstep.sdrdriver.recording.internal;

import dev.lockstep.flowgraph.BadInputException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Names the containers that are known but not read, so that none is taken for bare samples. */
final class ForeignFormats {
  private static final String EXPORT = "Export the samples as SigMF, WAV, .npy or cf32.";
  private static final String DECODE = "Convert it to WAV with sox or ffmpeg.";
  private static final String UNPACK = "Unpack it, or pipe it in and read '-'.";
  private static final String FETCH = "Fetch the recording itself.";
  private static final String OTHER = "Name a recording.";

  /**
   * A container, known by how it starts or by its extensions.
   *
   * @param signature matches its first bytes, as text
   * @param extensions separated by spaces
   */
  private record Format(String name, String signature, String extensions, String remedy) {
    boolean starts(String start) {
      return !signature.isEmpty()
          && Pattern.compile(signature, Pattern.DOTALL).matcher(start).lookingAt();
    }
  }

  private static final List<Format> ALL =
      List.of(
          new Format("a MATLAB 7.3 file, which is HDF5", "MATLAB 7\\.3", "", "Save it with -v7."),
          new Format("HDF5, as Digital RF writes", "\\x89HDF\r\n", ".h5 .hdf5", EXPORT),
          new Format("NetCDF", "CDF[\\x01\\x02\\x05]\\x00", ".nc", EXPORT),
          new Format(
              "a NumPy .npz archive",
              "PK\\x03\\x04.{26}[ -~]{1,200}\\.npy",
              ".npz",
              "Unzip it, and read one of its .npy files."),
          new Format(
              "a Python pickle", "\\x80[\\x04\\x05]\\x95.{4}\\x00{4}", ".pkl .pickle", EXPORT),
          new Format("SatDump's ZIQ2", "ZIQ2", ".ziq2", "Convert it to ZIQ or cf32 in SatDump."),
          new Format("a Rohde & Schwarz waveform", "\\{TYPE: ?SMU-", ".wv", EXPORT),
          new Format("a Rohde & Schwarz iq.tar", "", ".iq.tar", "Unpack it, and give --format."),
          new Format("Tektronix TIQ", "<DataFile ", ".tiq", EXPORT),
          new Format("Tektronix SIQ", "RSASIQHT", ".siq .siqh", EXPORT),
          new Format("Tektronix R3F", "Tektronix RSA", ".r3f", EXPORT),
          new Format("Aaronia RTSA", "DSFH", ".rtsa", EXPORT),
          new Format("NI TDMS", "TDSm", ".tdms", EXPORT),
          new Format("rfcap", "RFCAP1", ".rfcap", EXPORT),
          new Format("VITA 49 packets", "VRLP", ".vrt .vita .vita49 .v49 .vrl", EXPORT),
          new Format(
              "a pcap capture of packets",
              "\\xd4\\xc3\\xb2\\xa1|\\xa1\\xb2\\xc3\\xd4|M<\\xb2\\xa1|\n\r\r\n.{4}(M<\\+\\x1a|\\x1a\\+<M)",
              ".pcap .pcapng",
              EXPORT),
          new Format("VDIF", "", ".vdif", EXPORT),
          new Format("GUPPI raw data", "BACKEND = ", "", EXPORT),
          new Format("PSRDADA", "HEADER +DADA|HDR_(VERSION|SIZE) ", ".dada", EXPORT),
          new Format("a SIGPROC filterbank", ".{4}HEADER_START", ".fil", OTHER),
          new Format("FITS", "SIMPLE  =", ".fits", EXPORT),
          new Format("Parquet", "PAR1\\x15", ".parquet", EXPORT),
          new Format("a sigrok session", "", ".sr", EXPORT),
          new Format("a Flipper Zero .sub file of pulses", "Filetype: Flipper", ".sub", OTHER),
          new Format("a SigMF collection", "", ".sigmf-collection", "Name one of its recordings."),
          new Format("FLAC", "fLaC", ".flac", DECODE),
          new Format("Ogg", "OggS\\x00", ".ogg .opus", DECODE),
          new Format("MP3", "ID3[\\x02-\\x04]\\x00.\\x00", ".mp3", DECODE),
          new Format("MP4", "\\x00\\x00..ftyp", ".mp4 .m4a", DECODE),
          new Format("AIFF", "FORM.{4}AIF[FC]", ".aif .aiff", DECODE),
          new Format("Sun AU", "\\.snd\\x00\\x00", ".au", DECODE),
          new Format("Apple CAF", "caff\\x00\\x01", ".caf", DECODE),
          new Format("Sony Wave64", "riff\\.\\x91\\xcf\\x11", ".w64", DECODE),
          new Format("WavPack", "wvpk", "", DECODE),
          new Format(
              "compressed with gzip",
              "\\x1f\\x8b\\x08[\\x00-\\x1f].{4}[\\x00\\x02\\x04][\\x00-\\x13\\xff]",
              ".gz",
              UNPACK),
          new Format("compressed with xz", "\\xfd7zXZ\\x00", ".xz", UNPACK),
          new Format("compressed with bzip2", "BZh[1-9]1AY&SY", ".bz2", UNPACK),
          new Format("compressed with Zstandard", "\\(\\xb5/\\xfd", ".zst", UNPACK),
          new Format("compressed with LZ4", "\\x04\"M\\x18", ".lz4", UNPACK),
          new Format("compressed with 7-Zip", "7z\\xbc\\xaf'\\x1c", ".7z", UNPACK),
          new Format("compressed with RAR", "Rar!\\x1a\\x07", ".rar", UNPACK),
          new Format("a zip archive", "PK\\x03\\x04.\\x00", "", UNPACK),
          new Format("a PNG picture", "\\x89PNG\r\n", ".png", OTHER),
          new Format("a JPEG picture", "\\xff\\xd8\\xff.{3}(JFIF|Exif)", ".jpg .jpeg", OTHER),
          new Format("a PDF document", "%PDF-", ".pdf", OTHER),
          new Format("a Git LFS pointer", "version https://git-lfs", "", "Run 'git lfs pull'."),
          new Format("a web page", "(?i)\\s{0,99}<(!doctype html|html)", ".html", FETCH),
          new Format(
              "text, such as CSV",
              "(?=[^\n]*+\n[^\n]*+\n)(?=.*\\d[.,;]-?\\d)(\\xef\\xbb\\xbf)?[\t\r\n -~]{64,}+$",
              ".csv .tsv",
              EXPORT));

  /** Extensions of containers that are read, for a file that turns out not to be one. */
  private static final Map<String, String> READABLE =
      Map.of(
          ".npy", "NumPy",
          ".mat", "MATLAB version 5",
          ".sdriq", "SDRangel",
          ".ziq", "ZIQ",
          ".blue", "BLUE",
          ".coco", "URH");

  private ForeignFormats() {}

  /**
   * Refuses a file that starts as a known container does. One that is only named so is refused too,
   * unless the user has said what its samples are.
   */
  static void refuse(Path path, String start, boolean typeGiven, Diagnostics diagnostics) {
    for (Format format : ALL) {
      if (format.starts(start)) {
        throw refusal(format, diagnostics);
      }
    }
    Format named = named(path);
    if (named != null && (!typeGiven || named.remedy.equals(UNPACK))) {
      throw refusal(named, diagnostics);
    }
    String readable = READABLE.get(FileNames.extension(path));
    if (readable != null && !typeGiven) {
      throw diagnostics.refuse(
          "it has no "
              + readable
              + " header: it is damaged, or of another version. Save it again.");
    }
  }

  /** Says whether a name promises a container that Lockstep does not write. */
  static boolean isNamedAsContainer(Path path) {
    return named(path) != null || READABLE.containsKey(FileNames.extension(path));
  }

  private static @Nullable Format named(Path path) {
    String name = FileNames.name(path).toLowerCase(Locale.ROOT);
    return ALL.stream()
        .filter(format -> !format.extensions.isEmpty())
        .filter(format -> Arrays.stream(format.extensions.split(" ", -1)).anyMatch(name::endsWith))
        .findFirst()
        .orElse(null);
  }

  private static BadInputException refusal(Format format, Diagnostics diagnostics) {
    return diagnostics.refuse(
        "it is " + format.name + ", which Lockstep does not read. " + format.remedy);
  }
}
