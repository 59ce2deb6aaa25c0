# A verdict also rests on spectra, histories, rule files and settings, whatever their names, and a
# commit may remove one. So every commit checks every design.
- id: weldcheck
  name: weldcheck
  description: Check the fatigue design of every welded joint in the repository
  entry: weldcheck check .
  language: python
  always_run: true
  pass_filenames: false
- id: weldcheck-files
  name: weldcheck (changed designs)
  description: Check only the designs that the commit changes; set `files` to match yours
  entry: weldcheck check
  language: python
  files: (?i)\.welds?\.(json|csv|tsv|xlsx)$
  require_serial: true
