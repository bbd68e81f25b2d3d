<node>
	<interface name="org.seglcd1.Canvas">
		<method name="SetText">
			<arg type="s" name="field" direction="in" />
			<arg type="s" name="text" direction="in" />
		</method>
		<method name="SetNumber">
			<arg type="s" name="field" direction="in" />
			<arg type="d" name="value" direction="in" />
			<arg type="i" name="decimals" direction="in" />
		</method>
		<method name="SetIcon">
			<arg type="s" name="name" direction="in" />
			<arg type="b" name="on" direction="in" />
		</method>
		<method name="SetBar">
			<arg type="s" name="name" direction="in" />
			<arg type="d" name="level" direction="in" />
		</method>
		<method name="SetSegments">
			<arg type="a(uub)" name="pairs" direction="in" />
		</method>
		<method name="SetBlink">
			<arg type="s" name="target" direction="in" />
			<arg type="d" name="hz" direction="in" />
		</method>
		<method name="Update">
			<arg type="a{sa{sv}}" name="items" direction="in" />
		</method>
		<method name="Clear" />
		<method name="CoveredBy">
			<arg type="a(uu)" name="pairs" direction="in" />
			<arg type="o" name="layer" direction="out" />
		</method>
	</interface>
	<interface name="org.seglcd1.Display">
		<property name="Name" type="s" access="read" />
		<property name="Chip" type="s" access="read" />
		<property name="Panel" type="s" access="read" />
		<property name="Wiring" type="s" access="read" />
		<property name="Bias" type="u" access="read" />
		<property name="Vlcd" type="s" access="read" />
		<property name="Capabilities" type="as" access="read" />
		<property name="ContrastMax" type="u" access="read" />
		<property name="ScrollMs" type="u" access="read" />
		<property name="Icons" type="as" access="read" />
		<property name="Fields" type="a(sa{sv})" access="read" />
		<property name="Bars" type="a(sas)" access="read" />
		<property name="Geometry" type="(uuu)" access="read" />
		<property name="Elements" type="a(uuas)" access="read" />
		<property name="Rotation" type="u" access="read" />
		<property name="Font" type="a{ss}" access="read" />
		<property name="Segments" type="aq" access="read" />
		<property name="Text" type="a{ss}" access="read" />
		<property name="Layers" type="ao" access="read" />
		<property name="Online" type="b" access="read" />
		<property name="Problem" type="s" access="read" />
		<property name="Repairs" type="t" access="read" />
		<property name="VlcdRatio" type="d" access="read" />
		<property name="ClockUnset" type="b" access="read" />
		<property name="Power" type="b" access="readwrite" />
		<property name="Blink" type="d" access="readwrite" />
		<property name="Contrast" type="u" access="readwrite" />
		<property name="Backlight" type="b" access="readwrite" />
		<property name="AllPixels" type="s" access="readwrite" />
		<property name="BaseContent" type="a{sa{sv}}" access="read">
			<annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false" />
		</property>
		<property name="VisibleContent" type="a{sa{sv}}" access="read">
			<annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false" />
		</property>
		<property name="LayerDetails" type="a(osuiu)" access="read">
			<annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false" />
		</property>
		<method name="OpenLayer">
			<arg type="s" name="name" direction="in" />
			<arg type="i" name="priority" direction="in" />
			<arg type="u" name="timeout_ms" direction="in" />
			<arg type="o" name="layer" direction="out" />
		</method>
		<method name="Tone">
			<arg type="u" name="hz" direction="in" />
			<arg type="u" name="ms" direction="in" />
		</method>
		<method name="Reset" />
		<method name="ReadRam">
			<arg type="aq" name="segments" direction="out" />
		</method>
		<signal name="Irq" />
		<signal name="Changed">
			<arg type="s" name="what" />
		</signal>
	</interface>
	<interface name="org.seglcd1.Layer">
		<property name="Name" type="s" access="read">
			<annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const" />
		</property>
		<property name="Owner" type="u" access="read">
			<annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const" />
		</property>
		<property name="Priority" type="i" access="read">
			<annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false" />
		</property>
		<property name="TimeoutMs" type="u" access="read">
			<annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false" />
		</property>
		<method name="Close" />
	</interface>
	<interface name="org.seglcd1.Manager">
		<property name="Version" type="s" access="read">
			<annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const" />
		</property>
		<property name="DefaultDisplay" type="o" access="read" />
		<property name="Displays" type="ao" access="read" />
		<property name="Warnings" type="as" access="read">
			<annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false" />
		</property>
		<method name="GetDisplay">
			<arg type="s" name="name" direction="in" />
			<arg type="o" name="display" direction="out" />
		</method>
		<method name="Reload" />
	</interface>
</node>
