/** Internal: HDF5 files with netCDF-4's named dimensions, on top of jHDF. */
@NullMarked
package dev.canvass.data.netcdf;

import org.jspecify.annotations.NullMarked;
