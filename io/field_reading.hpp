// Whether a problem file's data are read with it.
#pragma once

namespace lumr {

/// When the files of fields are read. The problem of a stored result may have outlived them. The same goes for a
/// result that `initial` names. If that is not read at once and would give the start, `Time` has no start or outputs.
enum class FieldReading { at_once, when_used };

}  // namespace lumr
