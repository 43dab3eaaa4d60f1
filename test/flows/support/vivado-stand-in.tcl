# Runs a Vivado script under tclsh:  tclsh vivado-stand-in.tcl SCRIPT
#
# Each Vivado command is a stand-in that prints its call, and fails on an option, property, object or
# file that is not there, or when its turn has not come. Any other command is unknown to Tcl.
# The options are a subset of those in AMD's UG835; those of ipx:: are from AMD's tutorial XD099.
# SETUP_SLACK and HOLD_SLACK in the environment are the timing results; "none" means no path.

namespace eval ipx {}
namespace eval vivado {
  variable done {}
  variable files {sources_1 {} sim_1 {} constrs_1 {}}
  variable top {}
  variable properties {
    fileset {top xsim.simulate.runtime}
    file {USED_IN}
    run {{STEPS.SYNTH_DESIGN.ARGS.MORE OPTIONS}}
  }
}

# An option that ends in "=" takes a value. The body sees options in $opt and the rest in $words.
proc vivado::define {name options word_count after {body {}}} {
  interp alias {} ::$name {} vivado::call $name $options $word_count $after $body
}

proc vivado::call {name options word_count after body args} {
  variable done
  puts "CALL\t$name\t[join $args \t]"
  if {$after ne "" && $after ni $done} { error "$name before $after" }
  set opt {}
  set words {}
  while {[llength $args]} {
    set args [lassign $args word]
    if {"$word=" in $options && [llength $args]} {
      set args [lassign $args value]
      dict set opt $word $value
    } elseif {$word in $options} {
      dict set opt $word 1
    } elseif {[string match -* $word]} {
      error "$name: unknown option $word"
    } else {
      lappend words $word
    }
  }
  if {[llength $words] ni $word_count} { error "$name: wrong number of arguments" }
  lappend done $name
  apply [list {opt words} "variable files; variable top; $body" ::vivado] $opt $words
}

proc vivado::read_text {path} {
  set channel [open $path]
  try { read $channel } finally { close $channel }
}

proc vivado::write {path} { close [open $path w] }

proc vivado::add {fileset paths} {
  variable files
  dict get $files $fileset
  lmap path $paths {
    if {![file isfile $path]} { error "no such file: $path" }
    dict lappend files $fileset [file normalize $path]
    list file $path
  }
}

proc vivado::module_header {fileset module} {
  variable files
  foreach path [dict get $files $fileset] {
    regsub -all -line {//.*$} [read_text $path] {} text
    if {[regexp "\\mmodule\\s+$module\\M\[^;\]*" $text header]} { return $header }
  }
  error "no module $module in $fileset"
}

proc vivado::has_port {port} {
  variable top
  regexp "\\m$port\\M" [module_header sources_1 $top]
}

proc vivado::has_interface {name} {
  expr {[has_port $name] || ([has_port ${name}_tdata] && [has_port ${name}_tvalid])}
}

proc vivado::apply_constraints {} {
  variable files
  foreach path [dict get $files constrs_1] { uplevel #0 [list source $path] }
}

vivado::define create_project {-part= -force} 2 {} {
  lassign $words name folder
  set project [file join $folder $name.xpr]
  if {[file exists $project] && ![dict exists $opt -force]} { error "the project exists" }
  file mkdir $folder
  write $project
}
vivado::define close_project {} 0 create_project
vivado::define add_files {-fileset= -norecurse} 1 create_project {
  add [dict get $opt -fileset] [lindex $words 0]
}
vivado::define update_compile_order {-fileset=} 0 add_files {
  dict get $files [dict get $opt -fileset]
}
vivado::define get_filesets {} 1 create_project {
  dict get $files [lindex $words 0]
  list [list fileset [lindex $words 0]]
}
vivado::define get_runs {} 1 create_project {
  if {$words ni {synth_1 impl_1}} { error "no run $words" }
  list [list run $words]
}
vivado::define set_property {-name= -value= -objects=} {0 3} {} {
  variable properties
  if {![llength $words]} { set words [lmap key {-name -value -objects} {dict get $opt $key}] }
  lassign $words property value objects
  if {![llength $objects]} { error "set_property: no objects" }
  foreach object $objects {
    lassign $object kind name
    if {$property ni [dict get $properties $kind]} { error "a $kind has no property $property" }
    if {$property eq "top"} { module_header $name $value }
    if {$property eq "top" && $name eq "sources_1"} { set top $value }
  }
}

vivado::define read_verilog {} 1 {} { add sources_1 [lindex $words 0] }
vivado::define read_xdc {-mode=} 1 {} { add constrs_1 [lindex $words 0] }
vivado::define synth_design {-mode= -top= -part=} 0 read_verilog {
  set top [dict get $opt -top]
  module_header sources_1 $top
  apply_constraints
}
vivado::define get_ports {} 1 synth_design {
  if {![has_port $words]} { error "no port $words" }
  set words
}
vivado::define create_clock {-name= -period=} 1 synth_design {
  set period [dict get $opt -period]
  if {![string is double -strict $period] || $period <= 0} { error "bad period $period" }
}
vivado::define opt_design {} 0 synth_design
vivado::define place_design {} 0 opt_design
vivado::define phys_opt_design {} 0 place_design
vivado::define route_design {} 0 place_design
vivado::define report_utilization {-file= -hierarchical} 0 route_design {
  write [dict get $opt -file]
}
vivado::define report_timing_summary {-file= -max_paths=} 0 route_design {
  write [dict get $opt -file]
}
vivado::define write_checkpoint {-force} 1 synth_design { write [lindex $words 0] }
vivado::define get_timing_paths {-setup -hold -max_paths=} 0 route_design {
  set key [expr {[dict exists $opt -hold] ? "HOLD_SLACK" : "SETUP_SLACK"}]
  if {$::env($key) ne "none"} { set key }
}
vivado::define get_property {} 2 get_timing_paths {
  lassign $words property path
  if {$property ne "SLACK"} { error "a path has no property $property" }
  set ::env($path)
}

vivado::define ipx::package_project \
  {-root_dir= -vendor= -library= -taxonomy= -import_files -set_current=} 0 add_files {
  variable ip_folder [dict get $opt -root_dir]
  file mkdir $ip_folder
}
vivado::define ipx::current_core {} 0 ipx::package_project { list core }
vivado::define ipx::get_bus_interfaces {-of_objects=} 1 ipx::current_core {
  if {[has_interface $words]} { set words }
}
vivado::define ipx::associate_bus_interfaces {-busif= -clock= -reset=} 1 ipx::current_core {
  foreach name [dict values $opt] {
    if {![has_interface $name]} { error "no interface $name" }
  }
}
vivado::define ipx::save_core {} 1 ipx::current_core {
  variable ip_folder
  write [file join $ip_folder component.xml]
}

source [lindex $argv 0]
