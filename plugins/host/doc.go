// Package host runs a plugin and makes an ordinary oracle, rule or ceiling of it.
//
// [Start] launches the plugin and learns which columns it needs, [Plugin.Load]
// sends them and returns the [Oracle], and [Plugin.Close] ends the process. A
// plugin that is a rule is loaded by [Plugin.LoadRule], and a ceiling by
// [Plugin.LoadCeiling]. To write a plugin, see package plugins instead.
//
// A plugin is a program that runs with all the rights of its user. This package
// guards against its mistakes: it checks every answer, bounds every wait, and
// leaves no process behind. It is no sandbox.
package host
